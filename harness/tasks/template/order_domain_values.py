"""order_domain_values: the least constraining value first."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from itertools import pairwise
from random import Random

from harness.checks.building.shapes import Shape, ShapeRange, assigned_consistently, shaped
from harness.checks.call import Call
from harness.checks.case import Case
from harness.checks.judging.misreadings import misreadings
from harness.checks.judging.parts import BY_CONSTRAINTS
from harness.checks.judging.side_effects import blame_changes, no_side_effects, with_change
from harness.checks.judging.states import is_forward_checked
from harness.checks.model import Finding, Mistake, Trial, answers_like, explained_by
from harness.checks.observation import Observation
from harness.checks.task import Draw, Task
from harness.common.text import counted
from harness.problems.definitions import ruled_out
from harness.problems.problem import UNASSIGNED, members
from harness.sandbox.inside.calls_format import Returns

Cost = Callable[[Case, int], int]


def _cost(case: Case, a: int) -> int:
    return ruled_out(case.problem, case.masks, case.picks, case.focus[0], a)


def _left(case: Case) -> tuple[int, ...]:
    return members(case.masks[case.focus[0]])


def _in_order(cost: Cost, case: Case, seen: Observation) -> bool:
    if seen.value is None or tuple(sorted(seen.value)) != _left(case):
        return False
    costs = [cost(case, a) for a in seen.value]
    return costs == sorted(costs)


def _judge(case: Case, seen: Observation) -> Finding | None:
    if _in_order(_cost, case, seen):
        return None
    (x,) = case.focus
    right = sorted(_left(case), key=partial(_cost, case))
    expected = f"[{', '.join(case.label(x, a) for a in right)}], or another order among ties"
    has = f"{case.name(x)} has {case.values(x, case.masks[x])} left."
    if seen.value is None:
        hint = "Return the values themselves, in a list."
        return Finding("sort", "did not return a list.", has, hint, expected)
    if tuple(sorted(seen.value)) != _left(case):
        hint = "Return each value of csp.domain exactly once, with no scores attached."
        return Finding("values", "returned the wrong values.", has, hint, expected)
    a, b = next((a, b) for a, b in pairwise(seen.value) if _cost(case, a) > _cost(case, b))
    return Finding(
        "order",
        "put a more constraining value first.",
        f"{case.pair(x, a)} rules out {counted(_cost(case, a), 'value')} of its unassigned "
        f"neighbors, and {case.pair(x, b)} rules out {_cost(case, b)}, yet it comes later.",
        "For each value, count the values left in unassigned neighbors that do not go with it.",
        expected,
    )


def _judge_over_all_neighbors(case: Case, seen: Observation) -> Finding | None:
    """Counting assigned neighbors too is harmless, until the constraint is misread."""
    return _judge(replace(case, picks=(UNASSIGNED,) * case.problem.size), seen)


def _sorts_by(cost: Cost) -> Callable[[Sequence[Trial]], bool]:
    return explained_by(partial(_in_order, cost))


def _cost_on_initial(case: Case, a: int) -> int:
    return ruled_out(case.problem, case.problem.full, case.picks, case.focus[0], a)


def _neighbors_hurt(case: Case, a: int) -> int:
    neighbors = case.problem.supports[case.focus[0]].items()
    return sum(bool(case.masks[y] & ~rows[a]) for y, rows in neighbors)


def _build(shape: Shape, rng: Random) -> Case | None:
    case = assigned_consistently(shape.problem(rng), rng, rng.randint(0, 2), look_ahead=True)
    unassigned = [x for x, a in enumerate(case.picks) if a < 0]
    if not unassigned:
        return None
    x = max(rng.choices(unassigned, k=2), key=lambda x: case.masks[x].bit_count())
    return replace(case, focus=(x,))


def _build_wide(shape: Shape, rng: Random) -> Case:
    return Case.fresh(shape.problem(rng, first_width=rng.randint(230, 260)), focus=(1,))


def _admit(case: Case) -> Case | None:
    return case if case.picks[case.focus[0]] < 0 and is_forward_checked(case) else None


task = Task(
    "order_domain_values",
    "csp, variable",
    "Return the values left, least constraining first (LCV). Change nothing.",
    returns=Returns.VALUES,
    helpers=("is_consistent", "count_conflicts", "revise", "forward_check"),
    is_question=True,
)


@task.cases(count=250, admit=_admit)
def states(draw: Draw) -> Case | None:
    return shaped(draw, _build, ShapeRange((1, 5), (3, 5)))


@task.cases(count=2)
def wide(draw: Draw) -> Case | None:
    return shaped(
        draw, _build_wide, ShapeRange((2, 2), (4, 5), ("chain",), (("table",),), (20, 45))
    )


@task.check(weight=6, title="Right order")
def order(call: Call) -> Finding | None:
    """Return the values left in the domain, each once, the one that rules out the fewest values
    first (LCV). Count what it rules out in the current domains of all unassigned neighbors, without
    propagating further. Ties may come in any order. You may rely on the variable being unassigned,
    and on the domains being forward-checked.
    """
    return with_change(_judge, call)


no_side_effects(task)
task.parts += BY_CONSTRAINTS
task.recognizes(
    *misreadings("order_domain_values", "order", _judge, _judge_over_all_neighbors),
    Mistake(
        "order_domain_values.no-ordering",
        "order",
        "Leaves the values in their old order",
        "If you do sort, all your scores tie. Does the score depend on the value, and does "
        "it look at the unassigned neighbors?",
        answers_like(
            _left,
            lambda case: tuple(
                sorted(_left(case), key=case.problem.domains[case.focus[0]].__getitem__)
            ),
        ),
    ),
    Mistake(
        "order_domain_values.most-constraining-first",
        "order",
        "Puts the most constraining value first",
        "Variables are chosen to fail early, but values are chosen to succeed.",
        _sorts_by(lambda case, a: -_cost(case, a)),
    ),
    Mistake(
        "order_domain_values.initial-domains",
        "order",
        "Counts neighbor values that are gone already",
        "A value that was pruned earlier cannot be ruled out again.",
        _sorts_by(_cost_on_initial),
    ),
    Mistake(
        "order_domain_values.counts-neighbors",
        "order",
        "Counts neighbors in place of values",
        "Taking three values from one neighbor costs three, not one.",
        _sorts_by(_neighbors_hurt),
    ),
    Mistake(
        "order_domain_values.returns-none",
        "order",
        "Returns None",
        "",
        explained_by(lambda case, seen: seen.shown == "None"),
    ),
)
blame_changes(task)
