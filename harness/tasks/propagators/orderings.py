"""ord_mrv, ord_dh and val_lcv: what the search tries next."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from itertools import pairwise
from random import Random
from typing import Any

from cspgrade import Call, Task, Wrong

from .cases import add_cases, calls_in_a_search, problem, settled
from .examples import on_the_courses_objects
from .outcomes import judged, missing, name_of, read, require_same_assignment, shown
from .states import State, arc_consistent, forward_checked, is_settled

Score = Callable[[State, str], int]


def turns_to_choose(rng: Random) -> Iterator[State]:
    meaning = rng.choice((forward_checked, arc_consistent))
    for state in calls_in_a_search(meaning)(rng):
        if after := settled(state, meaning):
            yield after


def can_choose(state: State) -> bool:
    """Forward checked, so that the values left are the legal ones by any reading."""
    return state.var is None and bool(state.unassigned()) and is_settled(state, forward_checked)


def best(state: State, score: Score, among: Iterable[str] | None = None) -> set[str]:
    """The variables with the highest score, by default among the unassigned."""
    scores = {x: score(state, x) for x in among or state.unassigned()}
    return {x for x in scores if scores[x] == max(scores.values())}


def chosen(call: Call) -> tuple[State, str]:
    state, outcome = read(call)
    if (x := name_of(outcome.returned)) is None:
        raise Wrong(
            "did not return a Variable.",
            detail=f"It returned {shown(outcome.returned)}.",
            hint="Return one of the CSP's own Variable objects, on every path.",
            code="no variable",
        )
    if x in state.assigned:
        raise Wrong(
            "chose a variable that is assigned already.",
            detail=f"It returned {x}, which is assigned {state.assigned[x]}.",
            hint="Choose among csp.get_all_unasgn_vars().",
            code="assigned",
        )
    return state, x


def chooses_by(call: Call, score: Score, *, among_all: bool = False) -> bool:
    state, outcome = read(call)
    return name_of(outcome.returned) in best(state, score, state.left if among_all else None)


def no_side_effects(call: Call) -> None:
    """Leave the domains and the assignment as you found them."""
    with judged(call) as (state, outcome):
        require_same_assignment(state, outcome)
        for x in state.left:
            if outcome.left[x] != state.left[x]:
                raise Wrong(
                    "changed a domain.",
                    detail=f"{x} had {state.left[x]} before the call, and has {outcome.left[x]}.",
                    hint="An ordering only gives advice. Unprune what you prune to try a value.",
                )


def ordering(name: str, parameters: str, summary: str, files: list[str], **options: Any) -> Task:
    """Editions keep these in either file. The first of `files` that has the function counts."""
    places = [f"{file}.{name}" for file in files]
    return on_the_courses_objects(Task(name, parameters, summary, function=places, **options))


ord_mrv = ordering(
    "ord_mrv",
    "csp",
    "Return an unassigned variable with the fewest values left.",
    ["propagators", "heuristics"],
)


def few_left(state: State, x: str) -> int:
    return -len(state.current[x])


def few_at_first(state: State, x: str) -> int:
    return -len(state.initial[x])


def pruning_decides(state: State) -> bool:
    return not best(state, few_left) & best(state, few_at_first)


def has_one_answer(state: State) -> bool:
    return len(state.unassigned()) > 2 and len(best(state, few_left)) == 1


def wide_domains(rng: Random) -> Iterator[State]:
    yield State({x: list(range(rng.randint(11, 30))) for x in "ABC"}, [], {}, {})


def first_turns(rng: Random) -> Iterator[State]:
    yield problem(rng, fewest=3)


add_cases(ord_mrv, "first_turns", 25, first_turns, can_choose, has_one_answer)
add_cases(ord_mrv, "turns", 60, turns_to_choose, can_choose)
add_cases(ord_mrv, "one_answer", 40, turns_to_choose, can_choose, has_one_answer)
add_cases(ord_mrv, "pruned_domains", 30, turns_to_choose, can_choose, pruning_decides)
add_cases(ord_mrv, "wide_domains", 8, wide_domains, can_choose)


@ord_mrv.part("nothing assigned or pruned")
def is_untouched(arguments: tuple[Any, ...]) -> bool:
    state = State.of(arguments)
    return not state.assigned and state.left == state.initial


@ord_mrv.check(weight=7)
def fewest_values(call: Call) -> None:
    """No unassigned variable has fewer values in its current domain. Any of a tie is right."""
    with judged(call):
        state, x = chosen(call)
        if x not in (right := best(state, few_left)):
            y = min(right)
            raise Wrong(
                "did not choose a variable with the fewest values.",
                detail=f"It chose {x}, which has {len(state.left[x])} values left, and {y} has "
                f"{len(state.left[y])}.",
                hint="Compare the cur_domain_size() of all unassigned variables.",
            )


@ord_mrv.mistake(hint="An assigned variable has one value, so it wins. Leave those out.")
def includes_assigned(call: Call) -> bool:
    """Chooses among the assigned variables too."""
    return chooses_by(call, few_left, among_all=True)


@ord_mrv.mistake(hint="domain() and domain_size() include what is pruned. Use cur_domain_size().")
def counts_pruned_values(call: Call) -> bool:
    """Counts the values that a variable had at first."""
    return chooses_by(call, few_at_first)


@ord_mrv.mistake(hint="MRV takes the variable that is closest to a dead end.")
def most_values(call: Call) -> bool:
    """Chooses the variable with the most values."""
    return chooses_by(call, lambda state, x: -few_left(state, x))


ord_mrv.check(no_side_effects)

ord_dh = ordering(
    "ord_dh",
    "csp",
    "Return an unassigned variable of the highest degree.",
    ["heuristics", "propagators"],
)


def degrees(*, with_assigned: bool) -> list[Score]:
    """By constraints, by neighbors, and by neighbors in each constraint."""

    def others(state: State, x: str) -> list[list[str]]:
        scopes = (s if with_assigned else state.unassigned(s) for _, s in state.rules_on(x))
        return [[y for y in scope if y != x] for scope in scopes]

    return [
        lambda state, x: sum(bool(some) or with_assigned for some in others(state, x)),
        lambda state, x: len(set().union(*others(state, x))),
        lambda state, x: sum(map(len, others(state, x))),
    ]


OPEN_DEGREES = degrees(with_assigned=False)
WHOLE_DEGREES = degrees(with_assigned=True)


def highest(state: State, scores: Iterable[Score]) -> set[str]:
    return set().union(*(best(state, score) for score in scores))


def assignments_decide(state: State) -> bool:
    return not highest(state, OPEN_DEGREES) & highest(state, WHOLE_DEGREES)


def degrees_agree(state: State) -> bool:
    return len(state.unassigned()) > 2 and len(highest(state, OPEN_DEGREES + WHOLE_DEGREES)) == 1


add_cases(ord_dh, "turns", 50, turns_to_choose, can_choose)
add_cases(ord_dh, "one_answer", 40, turns_to_choose, can_choose, degrees_agree)
add_cases(ord_dh, "assigned_neighbors", 20, turns_to_choose, can_choose, assignments_decide)


def require_highest(call: Call, scores: list[Score]) -> None:
    with judged(call):
        state, x = chosen(call)
        if x not in highest(state, scores):
            count = OPEN_DEGREES[0]
            y = min(best(state, count))
            raise Wrong(
                "did not choose a variable of the highest degree.",
                detail=f"It chose {x}. The number of constraints with another unassigned "
                f"variable is {count(state, x)} for {x}, and {count(state, y)} for {y}.",
                hint="Count each variable's constraints that have another unassigned variable.",
            )


@ord_dh.check(weight=5)
def highest_degree(call: Call) -> None:
    """The degree may count constraints, neighbors, or neighbors in each constraint."""
    require_highest(call, OPEN_DEGREES + WHOLE_DEGREES)


@ord_dh.mistake(hint="The degree heuristic takes the variable that constrains the most.")
def lowest_degree(call: Call) -> bool:
    """Chooses the lowest degree."""
    state, x = chosen(call)
    return any(
        score(state, x) == min(score(state, y) for y in state.unassigned())
        for score in OPEN_DEGREES + WHOLE_DEGREES
    )


@ord_dh.check(weight=2)
def unassigned_only(call: Call) -> None:
    """Only other unassigned variables count toward the degree."""
    require_highest(call, OPEN_DEGREES)


@ord_dh.mistake(hint="A choice cannot affect a variable that has its value. Leave those out.")
def counts_assigned(call: Call) -> bool:
    """Counts constraints that have no other unassigned variable."""
    return any(chooses_by(call, score) for score in WHOLE_DEGREES)


ord_dh.check(no_side_effects)

val_lcv = ordering(
    "val_lcv",
    "csp, var",
    "Return the values left of `var`, the one that rules out the fewest other values first.",
    ["heuristics", "propagators"],
    helpers=("prop_FC", "prop_GAC"),
)


def costs(state: State) -> dict[int, int]:
    """How many values of other variables each value rules out."""
    assert state.var is not None
    tried = {a: state.assigning(state.var, a) for a in state.left[state.var]}
    return {a: len(missing(one.current, forward_checked(one))) for a, one in tried.items()}


def turns_to_order(rng: Random) -> Iterator[State]:
    for state in turns_to_choose(rng):
        yield from (state._replace(var=x) for x in state.unassigned())


def has_one_count(state: State) -> bool:
    """Whether forward checking, has_support and GAC all count the same, with no value twice."""
    x = state.var
    if x is None or x in state.assigned or not is_settled(state, arc_consistent):
        return False
    others = [[y for y in state.unassigned(scope) if y != x] for _, scope in state.rules_on(x)]
    tried = (state.assigning(x, a) for a in state.left[x])
    return sum(map(bool, others)) == len(set().union(*others)) == sum(map(len, others)) and all(
        forward_checked(one) == arc_consistent(one) for one in tried
    )


def needs_sorting(state: State) -> bool:
    counts = list(costs(state).values())
    return counts != sorted(counts)


def has_several_neighbors(state: State) -> bool:
    open_rules = [rule for rule in state.rules_on(state.var) if len(state.unassigned(rule[1])) > 1]
    return len(open_rules) > 1 and len(set(costs(state).values())) > 1


def has_a_wide_constraint(state: State) -> bool:
    binary = state._replace(rules=[rule for rule in state.rules if len(rule[1]) <= 2])
    return needs_sorting(state) and costs(binary) != costs(state)


add_cases(val_lcv, "turns", 20, turns_to_order, has_one_count)
add_cases(val_lcv, "out_of_order", 40, turns_to_order, has_one_count, needs_sorting)
add_cases(val_lcv, "several_neighbors", 40, turns_to_order, has_one_count, has_several_neighbors)
add_cases(val_lcv, "wide_constraints", 15, turns_to_order, has_one_count, has_a_wide_constraint)


def ordered(call: Call) -> tuple[list[Any], dict[int, int]]:
    state, outcome = read(call)
    values, counts = outcome.returned, costs(state)
    if not isinstance(values, (list, tuple)) or sorted(map(repr, values)) != sorted(
        map(repr, counts)
    ):
        raise Wrong(
            "did not return the values that are left.",
            detail=f"It returned {shown(values)}, and {state.var} has {list(counts)}.",
            hint="Return a list with each value of var.cur_domain() once, without its count.",
        )
    return list(values), counts


@val_lcv.check(weight=7)
def order(call: Call) -> None:
    """A value that rules out fewer values of unassigned neighbors comes first. Ties: any order."""
    with judged(call):
        values, counts = ordered(call)
        for a, b in pairwise(values):
            if counts[a] > counts[b]:
                raise Wrong(
                    "put a more constraining value first.",
                    detail=f"It put {a} before {b}, but {a} rules out {counts[a]} of the "
                    f"neighbors' values, and {b} rules out {counts[b]}.",
                    hint="Assign each value in turn, and count the values that lose their support.",
                )


@val_lcv.mistake(hint="Does the count depend on the value, and is the sorted list returned?")
def unordered(call: Call) -> bool:
    """Returns the values in the order of the domain."""
    values, counts = ordered(call)
    return values == list(counts)


@val_lcv.mistake(hint="The value that rules out the fewest comes first.")
def most_constraining_first(call: Call) -> bool:
    """Sorts in the wrong direction."""
    values, counts = ordered(call)
    return all(counts[a] >= counts[b] for a, b in pairwise(values))


val_lcv.check(no_side_effects)
