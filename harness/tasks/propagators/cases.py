"""Making states that a search can really be in."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import pairwise
from random import Random
from typing import Any

from cspgrade import Draw, Task

from .states import FORMS, NAMES, Meaning, Rule, State, arc_consistent, is_dead_end, rows

ARITIES = ((2,), (1, 2, 2, 2, 3, 3), (1, 2, 2, 2, 2, 3, 3, 3, 4, 4, 5))
Test = Callable[[State], object]
Source = Callable[[Random], Iterator[State]]


def problem(rng: Random, fewest: int = 2, most: int = 7) -> State:
    """Most have a solution, so that a search gets somewhere. Domains have gaps, and the value 0."""
    names = NAMES[: rng.randint(fewest, most)]
    left = {x: sorted(rng.sample(range(6), rng.choice((1, 2, 3, 3, 4, 4, 5, 5)))) for x in names}
    planted = {x: [rng.choice(values)] for x, values in left.items()}
    must_allow = planted if rng.random() < 0.7 else left
    arities = [arity for arity in rng.choice(ARITIES) if arity <= len(names)]
    rules: dict[Rule, None] = {}
    for _ in range(rng.randint(len(names) - 1, len(names) + 3)):
        arity = rng.choice(arities)
        tries = ((rng.choice(FORMS[arity]), "".join(rng.sample(names, arity))) for _ in range(8))
        if rule := next((rule for rule in tries if rows(rule, must_allow)), None):
            rules[rule] = None
    return State(left, list(rules), {}, {})


def settled(state: State, meaning: Meaning) -> State | None:
    """The state after a right propagator's call, or None at a dead end."""
    if is_dead_end(domains := meaning(state)):
        return None
    left = state.left | {x: domains[x] for x in state.unassigned()}
    gone = {x: [a for a in values if a not in left[x]] for x, values in state.initial.items()}
    return state._replace(left=left, gone=gone, var=None)


def with_a_choice(state: State, rng: Random) -> State:
    x = rng.choice(state.unassigned())
    return state.assigning(x, rng.choice(state.left[x]))


def calls_in_a_search(meaning: Meaning, fewest: int = 2) -> Source:
    """What a propagator is given on one way down a search, from the first call on."""

    def source(rng: Random) -> Iterator[State]:
        state = problem(rng, fewest)
        yield state
        while (after := settled(state, meaning)) and after.unassigned():
            yield (state := with_a_choice(after, rng))

    return source


def roots(rng: Random) -> Iterator[State]:
    """Before any assignment, with more unary constraints than usual."""
    state = problem(rng)
    forms = FORMS[1]
    unary = [(rng.choice(forms), rng.choice(list(state.left))) for _ in range(rng.randint(0, 5))]
    rules = list(dict.fromkeys(state.rules + unary))
    yield state._replace(rules=rng.sample(rules, len(rules)))


def rings(rng: Random) -> Iterator[State]:
    """Removals go round a cycle, and come back to a constraint that has had its turn."""
    start, *ring = names = rng.sample(NAMES[:6], rng.randint(3, 6))
    scopes = [*pairwise([*ring, ring[0]]), *((start, x) for x in rng.sample(ring, 2))]
    rules = {(rng.choice(FORMS[2]), "".join(rng.sample(scope, 2))): None for scope in scopes}
    left = {x: sorted(rng.sample(range(6), rng.randint(4, 6))) for x in sorted(names)}
    if state := settled(State(left, rng.sample(list(rules), len(rules)), {}, {}), arc_consistent):
        yield from (state.assigning(x, a) for x in names for a in state.left[x])


def unpropagated(rng: Random) -> Iterator[State]:
    """Some variables are assigned, and no propagator has run, as in the course's own tests."""
    state = problem(rng, 3)
    for _ in range(2):
        yield (state := with_a_choice(state, rng))


def chains(rng: Random) -> Iterator[State]:
    """A removal must travel far, against the order in which the constraints are listed."""
    names = rng.sample(NAMES, rng.randint(6, len(NAMES)))
    forms = ("_ == _", "_ <= _", "_ + _ == 4")
    rules = [(rng.choice(forms), x + y) for x, y in pairwise(names)]
    rng.shuffle(rules)
    state = State({x: list(range(5)) for x in sorted(names)}, rules, {}, {})
    yield state.assigning(rng.choice((names[0], names[-1])), rng.randrange(5))


def add_cases(
    task: Task, name: str, count: int, source: Source, is_fair: Test, is_telling: Test = bool
) -> Any:
    """Add a group. A smallest example stays fair, and need not stay telling."""

    def admits(state: State) -> bool:
        return state.is_well_formed() and bool(is_fair(state))

    def make(draw: Draw) -> tuple[Any, ...]:
        while True:
            found = [state for state in source(draw.random) if admits(state) and is_telling(state)]
            if found:
                return draw.random.choice(found).arguments()

    return task.cases(count=count, name=name, admit=lambda case: admits(State.of(case)))(make)
