"""Wrong readings of a constraint, which students make in any function that consults one."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from harness.checks.case import Case
from harness.checks.model import Judge, Mistake, explained_by
from harness.checks.observation import Observation
from harness.problems.problem import Problem
from harness.problems.rules import rule_of


def _not_equal(problem: Problem) -> Problem:
    return replace(problem, constraints=tuple((x, y, "!=", ()) for x, y, *_ in problem.constraints))


def _swapped(problem: Problem) -> Problem:
    constraints = []
    for constraint in problem.constraints:
        (x, y, *_), rule = constraint, rule_of(constraint, problem.domains)
        columns = list(enumerate(problem.domains[y]))
        rows = [sum(1 << i for i, b in columns if rule(b, a)) for a in problem.domains[x]]
        constraints.append((x, y, "table", tuple(rows)))
    return replace(problem, constraints=tuple(constraints))


def _right_for(
    judge: Judge, reading: Callable[[Problem], Problem], case: Case, seen: Observation
) -> bool:
    return judge(replace(case, problem=reading(case.problem)), seen) is None


def misreadings(task: str, check: str, *judges: Judge) -> tuple[Mistake, ...]:
    """Each fits a function that would be right if the constraints meant something else.

    Each judge is one way to be right, of several that agree only on the true constraints.
    """
    return (
        Mistake(
            f"{task}.assumes-not-equal",
            check,
            'Assumes that every constraint is "not equal"',
            "That holds for map coloring only. Which method of csp knows the real constraint?",
            explained_by(*(partial(_right_for, judge, _not_equal) for judge in judges)),
        ),
        Mistake(
            f"{task}.swapped-values",
            check,
            "Passes the two values to allows in the wrong order",
            "In allows(x, a, y, b), a belongs to x and b to y. With A < B the order matters.",
            explained_by(*(partial(_right_for, judge, _swapped) for judge in judges)),
        ),
    )
