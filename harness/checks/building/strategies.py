"""Hypothesis strategies for shapes, and for problems."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache
from random import Random

from hypothesis import strategies as st

from harness.checks.building.shapes import (
    MIXES,
    NAME_STYLES,
    VALUE_STYLES,
    Shape,
    ShapeRange,
    assigned_at_random,
    assigned_consistently,
)
from harness.checks.case import Case
from harness.checks.data_case import as_students_know
from harness.checks.student_csp import CSP
from harness.problems.rules import COMPARISONS


@cache
def shapes(allowed: ShapeRange) -> st.SearchStrategy[Shape]:
    return st.builds(
        Shape,
        size=st.integers(*allowed.sizes),
        width=st.integers(*allowed.widths),
        graph=st.sampled_from(allowed.graphs),
        mix=st.sampled_from(allowed.mixes),
        looseness=st.integers(*allowed.looseness),
        name_style=st.sampled_from(NAME_STYLES),
        value_style=st.sampled_from(("from zero", *VALUE_STYLES)),
        ragged=st.booleans(),
    )


def problems(
    *,
    variables: tuple[int, int] = (1, 6),
    values: tuple[int, int] = (2, 4),
    constraints: Sequence[str] = (),
    assigned: bool | str = False,
    consistent: bool = False,
) -> st.SearchStrategy[CSP]:
    """Small random problems, with between so many variables and values.

    `constraints` limits their kinds to some of "!=", "==", "<", "<=", ">", ">=" and "table".
    With `assigned=True`, some variables are assigned and some values pruned; with "all", every
    variable is assigned. With `consistent`, a partial assignment breaks no constraint.
    """
    if unknown := set(constraints) - {"table", *COMPARISONS}:
        raise ValueError(f"there is no kind of constraint {unknown.pop()!r}")
    if assigned not in (True, False, "all") or (assigned == "all" and consistent):
        raise ValueError('assigned must be True, False or "all", and "all" cannot be consistent')
    if not 1 <= variables[0] <= variables[1] <= 26 or not 1 <= values[0] <= values[1]:
        raise ValueError("variables and values are each (least, most), with 1 to 26 variables")

    def problem(shape: Shape, rng: Random) -> CSP:
        case = Case.fresh(shape.problem(rng))
        if assigned and consistent:
            case = assigned_consistently(case.problem, rng, rng.randint(0, shape.size))
        elif assigned:
            share = 1 if assigned == "all" else rng.choice((0.3, 0.5, 0.7, 1))
            case = assigned_at_random(case.problem, rng, share)
        csp: CSP = as_students_know(case.problem.to_data(), case.masks, case.picks)
        return csp

    mixes = (tuple(constraints),) if constraints else MIXES
    allowed = ShapeRange(tuple(variables), tuple(values), mixes=mixes)  # type: ignore[arg-type]
    return st.builds(problem, shapes(allowed), st.randoms(use_true_random=True))
