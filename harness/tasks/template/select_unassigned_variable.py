"""select_unassigned_variable: fewest values left, ties to the highest degree."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from itertools import combinations, pairwise
from random import Random
from typing import Any

from harness.checks.building.shapes import Shape, ShapeRange, assigned_consistently, shaped
from harness.checks.call import Call
from harness.checks.case import Case
from harness.checks.judging.parts import EDGE_CASES, ORDINARY
from harness.checks.judging.side_effects import blame_changes, no_side_effects, with_change
from harness.checks.judging.states import is_forward_checked
from harness.checks.model import Finding, Mistake, Trial, explained_by
from harness.checks.observation import Observation
from harness.checks.task import Draw, Task
from harness.common.text import counted, listing
from harness.problems.problem import Problem
from harness.sandbox.inside.calls_format import Returns

Key = Callable[[Case, int], Any]


def _size(case: Case, x: int) -> int:
    return case.masks[x].bit_count()


def _all_neighbors(case: Case, x: int) -> int:
    return len(case.problem.supports[x])


def _unassigned_neighbors(case: Case, x: int) -> int:
    return sum(case.picks[y] < 0 for y in case.problem.supports[x])


DEGREES: dict[str, dict[str, Key]] = {
    "all": {"neighbors": _all_neighbors},
    "unassigned": {"unassigned neighbors": _unassigned_neighbors},
    "either": {"neighbors": _all_neighbors, "unassigned neighbors": _unassigned_neighbors},
}
_DEGREE_DEMANDS = {
    "all": "Count all neighbors, assigned or not.",
    "unassigned": "Count the unassigned neighbors only.",
    "either": "Count all neighbors or only the unassigned ones, as you like.",
}


def _best(case: Case, key: Key) -> list[int]:
    """The unassigned variables that have the smallest key."""
    keys = {x: key(case, x) for x, a in enumerate(case.picks) if a < 0}
    smallest = min(keys.values())
    return [x for x, own in keys.items() if own == smallest]


def _any_of(case: Case, variables: Sequence[int]) -> str:
    return " or ".join(repr(case.problem.variables[x]) for x in variables)


def _judge_fewest(case: Case, seen: Observation) -> Finding | None:
    fewest, x = _best(case, _size), seen.value
    if x in fewest:
        return None
    expected, y = _any_of(case, fewest), fewest[0]
    if x is None:
        detail = f"{case.name(y)} is unassigned, and has the fewest values left."
        hint = "Return the variable itself, also when it is called 0 or has very many values."
        return Finding("sort", "did not return a variable.", detail, hint, expected)
    if case.picks[x] >= 0:
        detail = f"{case.pair(x, case.picks[x])} is assigned already."
        hint = "An assigned variable has one value left, so it wins unless you leave it out."
        return Finding("assigned", "chose an assigned variable.", detail, hint, expected)
    detail = (
        f"It chose {case.name(x)}, with {counted(_size(case, x), 'value')} left, "
        f"but {case.name(y)} has only {_size(case, y)}."
    )
    hint = "The number of values left comes first. Degree only settles ties."
    return Finding("size", "did not choose the smallest domain.", detail, hint, expected)


def _judge_tie(rule: str, case: Case, seen: Observation) -> Finding | None:
    x, reasons, legal = seen.value, [], set()
    if x not in _best(case, _size):
        return None  # the core check's business
    for what, degree in DEGREES[rule].items():
        winners = _best(case, partial(_size_then, degree, -1))
        if x in winners:
            return None
        legal.update(winners)
        y = winners[0]
        score = f"{degree(case, x)} against {degree(case, y)}"
        reasons.append(f"fewer {what} than {case.name(y)} ({score})")
    return Finding(
        "tie",
        "broke a tie the wrong way.",
        f"{case.name(x)} ties on values left, but has {listing(reasons)}.",
        "Among the variables with the fewest values, take one with the most neighbors.",
        _any_of(case, sorted(legal)),
    )


def _size_then(degree: Key, sign: int, case: Case, x: int) -> tuple[int, int]:
    return _size(case, x), sign * degree(case, x)


def _picks_smallest(*keys: Key) -> Callable[[Sequence[Trial]], bool]:
    def agrees(key: Key, case: Case, seen: Observation) -> bool:
        return seen.value in _best(case, key)

    return explained_by(*(partial(agrees, key) for key in keys))


def _build(shape: Shape, rng: Random) -> Case:
    return assigned_consistently(shape.problem(rng), rng, rng.randint(0, 3), look_ahead=True)


def _build_tied(shape: Shape, rng: Random) -> Case | None:
    """A many-way tie that the degree settles."""
    for _ in range(20):
        case = _build(replace(shape, ragged=rng.random() < 0.2), rng)
        if min(case.picks) < 0:
            winners = _best(case, partial(_size_then, _unassigned_neighbors, -1))
            if len(_best(case, _size)) > len(winners):
                return case
    return None


def _build_wide(shape: Shape, rng: Random) -> Case:
    """Larger domains than the 100 or 1000 that people write for infinity."""
    least = 101 if shape.size == 3 else 1001
    domains = tuple(tuple(range(least + extra)) for extra in rng.sample(range(6), shape.size))
    return Case.fresh(Problem(shape.names(shape.size, rng), domains, ()))


def _hub(degree: int) -> Case:
    """A degree so high that any sum of size and degree gets it wrong."""
    spokes = tuple((0, x, "!=", ()) for x in range(2, 2 + degree))
    domains = ((0, 1, 2), (0, 1), *[(0, 1, 2, 3)] * len(spokes))
    return Case.fresh(Problem(tuple(range(len(domains))), domains, spokes))


def _build_loners(shape: Shape, rng: Random) -> Case:
    """The variables that tie have no neighbors, so the highest degree among them is 0."""
    order = rng.sample(range(shape.size), shape.size)
    linked = order[rng.randint(2, shape.size) :]
    domains = tuple(tuple(shape.values(shape.width + (x in linked))) for x in range(shape.size))
    constraints = tuple((x, y, "!=", ()) for x, y in pairwise(linked))
    return Case.fresh(Problem(shape.names(shape.size, rng), domains, constraints))


def _build_zero_wins(shape: Shape, rng: Random) -> Case:
    """The only right answer is called 0, and has rivals on both sides."""
    names = rng.sample(range(1, shape.size), shape.size - 1)
    names.insert(rng.randint(1, shape.size - 2), 0)
    domains = tuple(tuple(shape.values(shape.width + bool(name))) for name in names)
    constraints = tuple((x, y, "!=", ()) for x, y in pairwise(range(shape.size)))
    return Case.fresh(Problem(tuple(names), domains, constraints))


def _build_rising(shape: Shape, rng: Random) -> Case:
    """All tie, and the degree rises to the last one, so the best so far is beaten repeatedly."""
    size = shape.size
    edges = tuple((x, y, "!=", ()) for x, y in combinations(range(size), 2) if x + y >= size - 1)
    domains = (tuple(shape.values(shape.width)),) * size
    return Case.fresh(Problem(shape.names(size, rng), domains, edges))


def _admit(case: Case) -> Case | None:
    return case if min(case.picks) < 0 and is_forward_checked(case) else None


task = Task(
    "select_unassigned_variable",
    "csp",
    "Return the unassigned variable with the fewest values left (MRV). Change nothing.",
    returns=Returns.VARIABLE,
    helpers=("is_complete", "is_consistent", "count_conflicts"),
    is_question=True,
)


@task.cases(count=170, admit=_admit)
def states(draw: Draw) -> Case | None:
    return shaped(draw, _build, ShapeRange((1, 7), (2, 5), looseness=(60, 90)))


@task.cases(count=130, admit=_admit)
def ties(draw: Draw) -> Case | None:
    return shaped(draw, _build_tied, ShapeRange((3, 7), (2, 4), looseness=(80, 97)))


@task.cases(count=8, admit=_admit)
def loners(draw: Draw) -> Case | None:
    return shaped(draw, _build_loners, ShapeRange((2, 5), (1, 3)))


@task.cases(count=6, admit=_admit)
def zero_wins(draw: Draw) -> Case | None:
    return shaped(draw, _build_zero_wins, ShapeRange(sizes=(3, 5)))


@task.cases(count=6, admit=_admit)
def rising(draw: Draw) -> Case | None:
    return shaped(draw, _build_rising, ShapeRange(sizes=(5, 7)))


@task.cases(count=1, more=4, admit=_admit)
def wide(draw: Draw) -> Case | None:
    return shaped(draw, _build_wide, ShapeRange(sizes=(2, 2)))


@task.cases(count=1, admit=_admit)
def hub(draw: Draw) -> Case:
    return _hub(110)


@task.cases(count=4, admit=_admit)
def more_hubs(draw: Draw) -> Case:
    return _hub(draw.random.randint(102, 109))


@task.check(weight=4)
def fewest_values(call: Call) -> Finding | None:
    """Return an unassigned variable with the fewest values left in `csp.domain` (MRV). You may rely
    on there being one, and on the domains being forward-checked.
    """
    return with_change(_judge_fewest, call)


def _tie_break(rule: str) -> None:
    demands = (
        f"Among those, take one of the highest degree. {_DEGREE_DEMANDS[rule]} "
        "Any remaining tie is yours."
    )

    @task.check(weight=2, title="Tie-break", demands=demands, only_if=("degree_rule", rule))
    def tie_break(call: Call) -> Finding | None:
        return _judge_tie(rule, call.case, call.seen)


for rule in ("either", "all", "unassigned"):
    _tie_break(rule)
no_side_effects(task)
task.parts += (ORDINARY, EDGE_CASES)
task.recognizes(
    Mistake(
        "select_unassigned_variable.ignores-domains",
        "fewest_values",
        "Takes the first unassigned variable",
        "MRV fails early by trying the most cramped variable first. Compare the domains.",
        _picks_smallest(lambda case, x: x),
    ),
    Mistake(
        "select_unassigned_variable.degree-first",
        "fewest_values",
        "Lets degree outrank the values left",
        "Degree only decides between variables that have equally few values.",
        _picks_smallest(
            lambda case, x: -_all_neighbors(case, x),
            lambda case, x: -_unassigned_neighbors(case, x),
        ),
    ),
    Mistake(
        "select_unassigned_variable.initial-domain",
        "fewest_values",
        "Counts the initial values",
        "The R in MRV is for remaining: pruning must change the choice.",
        _picks_smallest(lambda case, x: len(case.problem.domains[x])),
    ),
    Mistake(
        "select_unassigned_variable.most-values",
        "fewest_values",
        "Takes the most values left",
        "The M in MRV is for minimum. Which way does your comparison point?",
        _picks_smallest(lambda case, x: -_size(case, x)),
    ),
    Mistake(
        "select_unassigned_variable.estimates",
        "fewest_values",
        "Estimates the values left from the assigned neighbors",
        "A neighbor may rule out no value, or several. The domain knows how many are left.",
        _picks_smallest(
            lambda case, x: (
                len(case.problem.domains[x])
                - (_all_neighbors(case, x) - _unassigned_neighbors(case, x))
            )
        ),
    ),
    Mistake(
        "select_unassigned_variable.no-tie-break",
        "tie_break",
        "The degree has no effect on ties",
        "You always take the first or the last of the tied. Is the degree ever compared?",
        _picks_smallest(
            lambda case, x: (_size(case, x), x),
            lambda case, x: (_size(case, x), -x),
            lambda case, x: (_size(case, x), case.problem.variables[x]),
        ),
    ),
    Mistake(
        "select_unassigned_variable.lowest-degree",
        "tie_break",
        "Takes the lowest degree",
        "You want few values but many neighbors, so the two compare in opposite directions.",
        _picks_smallest(*(partial(_size_then, d, 1) for d in DEGREES["either"].values())),
    ),
)
blame_changes(task)
