"""select_unassigned_variable: fewest values left, ties to the highest degree."""

from collections.abc import Callable, Collection
from dataclasses import replace
from functools import partial
from itertools import combinations, pairwise
from random import Random
from typing import Any

from cspgrade import Call, Case, Draw, Label, Mistake, Returns, State, Task, Wrong
from cspgrade.cases import Shape, assigned_consistently, draw_shape, problem_of, random_problem
from cspgrade.judging import (
    EDGE_CASES,
    ORDINARY,
    add_side_effect_check,
    blaming_changes,
    is_forward_checked,
)
from cspgrade.mistakes import Fits, explained_by, name_changes
from cspgrade.wording import counted, listing, name, pair

Key = Callable[[State, Label], Any]

task = Task(
    "select_unassigned_variable",
    "csp",
    "Return the unassigned variable with the fewest values left (MRV). Change nothing.",
    returns=Returns.VARIABLE,
    helpers=("is_complete", "is_consistent", "count_conflicts"),
    is_question=True,
)
task.parts += (ORDINARY, EDGE_CASES)


def _size(problem: State, x: Label) -> int:
    return len(problem.domain(x))


def _all_neighbors(problem: State, x: Label) -> int:
    return len(problem.neighbors(x))


def _unassigned_neighbors(problem: State, x: Label) -> int:
    return len(set(problem.neighbors(x)).intersection(problem.unassigned))


def _size_then(degree: Key, sign: int, problem: State, x: Label) -> tuple[int, int]:
    return _size(problem, x), sign * degree(problem, x)


def _best(problem: State, key: Key, among: list[Label] | None = None) -> list[Label]:
    """The unassigned variables that have the smallest key."""
    keys = {x: key(problem, x) for x in among or problem.unassigned}
    smallest = min(keys.values())
    return [x for x, own in keys.items() if own == smallest]


def _of_highest(degree: Key, problem: State, tied: list[Label]) -> list[Label]:
    return _best(problem, lambda problem, x: -degree(problem, x), tied)


_DEGREES: dict[str, dict[str, Key]] = {
    "all": {"neighbors": _all_neighbors},
    "unassigned": {"unassigned neighbors": _unassigned_neighbors},
    "either": {"neighbors": _all_neighbors, "unassigned neighbors": _unassigned_neighbors},
}
_DEGREE_DEMANDS = {
    "all": "Count all neighbors, assigned or not.",
    "unassigned": "Count the unassigned neighbors only.",
    "either": "Count all neighbors or only the unassigned ones, as you like.",
}


def _admit(case: Case) -> Case | None:
    return case if case.state.unassigned and is_forward_checked(case.state) else None


def _partly_assigned(shape: Shape, rng: Random) -> State:
    problem = random_problem(shape, rng)
    return assigned_consistently(problem, rng, rng.randint(0, 3), look_ahead=True)


@task.cases(count=170, admit=_admit)
def states(draw: Draw) -> Case:
    shape = draw_shape(draw, sizes=(1, 7), widths=(2, 5), looseness=(60, 90))
    return Case.of(_partly_assigned(shape, draw.random))


@task.cases(count=130, admit=_admit)
def ties(draw: Draw) -> Case | None:
    """A many-way tie that the degree settles."""
    shape, rng = draw_shape(draw, sizes=(3, 7), widths=(2, 4), looseness=(80, 97)), draw.random
    for _ in range(20):
        problem = _partly_assigned(replace(shape, ragged=rng.random() < 0.2), rng)
        if problem.unassigned:
            tied = _best(problem, _size)
            if _of_highest(_unassigned_neighbors, problem, tied) != tied:
                return Case.of(problem)
    return None


@task.cases(count=8, admit=_admit)
def loners(draw: Draw) -> Case:
    """The variables that tie have no neighbors, so the highest degree among them is 0."""
    shape, rng = draw_shape(draw, sizes=(2, 5), widths=(1, 3)), draw.random
    order = rng.sample(range(shape.size), shape.size)
    linked = order[rng.randint(2, shape.size) :]
    domains = [shape.values(shape.width + (x in linked)) for x in range(shape.size)]
    chain = [(x, "!=", y) for x, y in pairwise(linked)]
    return Case.of(problem_of(domains, chain, shape.names(shape.size, rng)))


@task.cases(count=6, admit=_admit)
def zero_wins(draw: Draw) -> Case:
    """The only right answer is called 0, and has rivals on both sides."""
    shape, rng = draw_shape(draw, sizes=(3, 5)), draw.random
    names = rng.sample(range(1, shape.size), shape.size - 1)
    names.insert(rng.randint(1, shape.size - 2), 0)
    domains = [shape.values(shape.width + (x != 0)) for x in names]
    chain = [(x, "!=", y) for x, y in pairwise(range(shape.size))]
    return Case.of(problem_of(domains, chain, names))


@task.cases(count=6, admit=_admit)
def rising(draw: Draw) -> Case:
    """All tie, and the degree rises to the last one, so the best so far is beaten repeatedly."""
    shape = draw_shape(draw, sizes=(5, 7))
    size = shape.size
    edges = [(x, "!=", y) for x, y in combinations(range(size), 2) if x + y >= size - 1]
    domains = [shape.values(shape.width)] * size
    return Case.of(problem_of(domains, edges, shape.names(size, draw.random)))


@task.cases(count=1, more=4, admit=_admit)
def wide(draw: Draw) -> Case:
    """Larger domains than the 100 or 1000 that people write for infinity."""
    shape, rng = draw_shape(draw, sizes=(2, 2)), draw.random
    domains = [range(1001 + extra) for extra in rng.sample(range(6), shape.size)]
    return Case.of(problem_of(domains, names=shape.names(shape.size, rng)))


def _hub(degree: int) -> Case:
    """A degree so high that any sum of size and degree gets it wrong."""
    spokes = [(0, "!=", x) for x in range(2, 2 + degree)]
    return Case.of(problem_of([range(3), range(2), *[range(4)] * degree], spokes))


@task.cases(count=1, admit=_admit)
def hub(draw: Draw) -> Case:
    return _hub(110)


@task.cases(count=4, admit=_admit)
def more_hubs(draw: Draw) -> Case:
    return _hub(draw.random.randint(102, 109))


@task.check(weight=4)
def fewest_values(call: Call) -> None:
    """Return an unassigned variable with the fewest values left in `csp.domain` (MRV). You may rely
    on there being one, and on the domains being forward-checked.
    """
    fewest = _best(call.state, _size)
    if call.result not in fewest:
        with blaming_changes(call):
            raise _fault(call.state, call.result, fewest)


def _any_of(problem: State, variables: Collection[Label]) -> str:
    return " or ".join(repr(x) for x in problem.variables if x in variables)


def _fault(problem: State, x: Label, fewest: list[Label]) -> Wrong:
    wrong, y = partial(Wrong, expected_in_words=_any_of(problem, fewest)), fewest[0]
    if x is None:
        detail = f"{name(y)} is unassigned, and has the fewest values left."
        hint = "Return the variable itself, also when it is called 0 or has very many values."
        return wrong("did not return a variable.", code="sort", detail=detail, hint=hint)
    if problem.is_assigned(x):
        detail = f"{pair(x, problem.assignment[x])} is assigned already."
        hint = "An assigned variable has one value left, so it wins unless you leave it out."
        return wrong("chose an assigned variable.", code="assigned", detail=detail, hint=hint)
    detail = (
        f"It chose {name(x)}, with {counted(_size(problem, x), 'value')} left, "
        f"but {name(y)} has only {_size(problem, y)}."
    )
    hint = "The number of values left comes first. Degree only breaks ties."
    return wrong("did not choose the smallest domain.", code="size", detail=detail, hint=hint)


def _require_highest_degree(rule: str, problem: State, x: Label) -> None:
    tied = _best(problem, _size)
    if x not in tied or len(tied) == 1:
        return  # the core check's business
    reasons, legal = [], set()
    for what, degree in _DEGREES[rule].items():
        winners = _of_highest(degree, problem, tied)
        if x in winners:
            return
        legal.update(winners)
        y = winners[0]
        score = f"{degree(problem, x)} against {degree(problem, y)}"
        reasons.append(f"fewer {what} than {name(y)} ({score})")
    raise Wrong(
        "broke a tie the wrong way.",
        code="tie",
        detail=f"{name(x)} ties on values left, but has {listing(reasons)}.",
        hint="Among the variables with the fewest values, take one with the most neighbors.",
        expected_in_words=_any_of(problem, legal),
    )


def _tie_break(rule: str) -> None:
    demands = (
        f"Among those, take one of the highest degree. {_DEGREE_DEMANDS[rule]} Break any other "
        "tie as you like."
    )

    @task.check(weight=2, title="Tie-break", demands=demands, only_if=("degree_rule", rule))
    def tie_break(call: Call) -> None:
        _require_highest_degree(rule, call.state, call.result)


for rule in ("either", "all", "unassigned"):
    _tie_break(rule)
add_side_effect_check(task)


def _picks_smallest(*keys: Key) -> Fits:
    def agrees(key: Key, call: Call) -> bool:
        return call.result in _best(call.state, key)

    return explained_by(task, *(partial(agrees, key) for key in keys))


task.recognizes(
    Mistake(
        "select_unassigned_variable.ignores-domains",
        "fewest_values",
        "Takes the first unassigned variable",
        "MRV fails early by trying the variable with the fewest values first. Compare the domains.",
        _picks_smallest(State.place),
    ),
    Mistake(
        "select_unassigned_variable.degree-first",
        "fewest_values",
        "Compares the degree before the values left",
        "Degree only decides between variables that have equally few values.",
        _picks_smallest(
            lambda problem, x: -_all_neighbors(problem, x),
            lambda problem, x: -_unassigned_neighbors(problem, x),
        ),
    ),
    Mistake(
        "select_unassigned_variable.initial-domain",
        "fewest_values",
        "Counts the initial values",
        "The R in MRV is for remaining: pruning must change the choice.",
        _picks_smallest(lambda problem, x: len(problem.initial_domain(x))),
    ),
    Mistake(
        "select_unassigned_variable.most-values",
        "fewest_values",
        "Takes the most values left",
        "The M in MRV is for minimum. Which way does your comparison point?",
        _picks_smallest(lambda problem, x: -_size(problem, x)),
    ),
    Mistake(
        "select_unassigned_variable.estimates",
        "fewest_values",
        "Estimates the values left from the assigned neighbors",
        "A neighbor may rule out no value, or several. The domain knows how many are left.",
        _picks_smallest(
            lambda problem, x: (
                len(problem.initial_domain(x))
                - (_all_neighbors(problem, x) - _unassigned_neighbors(problem, x))
            )
        ),
    ),
    Mistake(
        "select_unassigned_variable.no-tie-break",
        "tie_break",
        "The degree has no effect on ties",
        "You always take the first or the last of the tied. Is the degree compared, and do you "
        "update the best degree so far when you find a higher one?",
        _picks_smallest(
            lambda problem, x: (_size(problem, x), problem.place(x)),
            lambda problem, x: (_size(problem, x), -problem.place(x)),
            lambda problem, x: (_size(problem, x), x),
        ),
    ),
    Mistake(
        "select_unassigned_variable.lowest-degree",
        "tie_break",
        "Takes the lowest degree",
        "You want few values but many neighbors, so the two compare in opposite directions.",
        _picks_smallest(*(partial(_size_then, d, 1) for d in _DEGREES["either"].values())),
    ),
)
name_changes(task)
task.attempts = ("degree-first", "initial-domain", "most-values", "estimates")
