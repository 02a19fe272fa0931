"""The classes of problems that the built-in tasks share."""

from dataclasses import replace
from typing import Any

from harness.checks.case import Case
from harness.checks.model import Part

WIDE = 20  # values in one domain


def _is_edge_case(case: Case) -> bool:
    problem = case.problem
    return (
        not all(problem.variables)
        or not all(all(domain) and len(domain) < WIDE for domain in problem.domains)
        or not all(problem.supports)
    )


def _is_plain_not_equal(case: Case) -> bool:
    return not _is_edge_case(case) and all(c[2] == "!=" for c in case.problem.constraints)


def _without_zero(case: Case) -> Case:
    """Numbers are moved up together, which keeps every comparison and difference."""

    def moved(*rows: tuple[Any, ...]) -> list[tuple[Any, ...]]:
        step = 1 - min([1, *(a for row in rows for a in row if type(a) is int)])
        return [tuple(a + step if type(a) is int else a for a in row) for row in rows]

    old = case.problem
    problem = replace(old, variables=moved(old.variables)[0], domains=tuple(moved(*old.domains)))
    return replace(case, problem=problem)


EDGE_CASES = Part(
    "edge cases (the label 0, no neighbors, very many values)", _is_edge_case, twin=_without_zero
)
ORDINARY = Part("ordinary problems", lambda case: not _is_edge_case(case))
BY_CONSTRAINTS = (
    Part("not-equal constraints only", _is_plain_not_equal),
    Part("one-way and other constraints", ORDINARY.holds),
    EDGE_CASES,
)
