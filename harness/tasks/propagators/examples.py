"""Making a failing case small, and showing it in the course's words."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from cspgrade import Board, Task

from .objects import read_variables, with_variable
from .states import NAMES, Meaning, State, described, is_dead_end, rule_test, written


def smaller(*arguments: Any) -> Iterator[tuple[Any, ...]]:
    return (state.arguments() for state in _smaller(State.of(arguments)))


def _smaller(state: State) -> Iterator[State]:
    for x in state.left:
        if x != state.var:
            yield _renamed(state, {y: y for y in state.left if y != x})
    for rule in state.rules:
        yield state._replace(rules=[other for other in state.rules if other != rule])
    for x in state.assigned:
        yield state._replace(assigned={y: a for y, a in state.assigned.items() if y != x})
    for x, values in state.initial.items():
        for a in values:
            left, gone = (
                {y: [b for b in some if (y, b) != (x, a)] for y, some in domains.items()}
                for domains in (state.left, state.gone)
            )
            yield state._replace(left=left, gone=gone)
    yield _renamed(state, dict(zip(state.left, NAMES)))


def _renamed(state: State, names: dict[str, str]) -> State:
    """A variable without a new name is dropped, with its constraints."""
    left, gone, assigned = (
        {names[x]: one for x, one in each.items() if x in names}
        for each in (state.left, state.gone, state.assigned)
    )
    rules = [
        (form, "".join(names[x] for x in scope))
        for form, scope in state.rules
        if set(scope) <= set(names)
    ]
    parts: tuple[Any, ...] = (left, rules, gone, assigned, names.get(state.var or ""))
    return State(*parts)


def on_the_courses_objects(task: Task, meaning: Meaning | None = None) -> Task:
    """Give the task its ways to be called, shrunk and shown. `meaning` is what it leaves."""

    @task.shows
    def figures(*arguments: Any) -> dict[str, str]:
        state = State.of(arguments)
        found = {
            "Constraints": "; ".join(map(written, state.rules)) or "none",
            "Before the call": described(state.left, state.assigned),
        }
        if gone := [f"{a} from {x}" for x, values in state.gone.items() for a in values]:
            found["Pruned earlier"] = ", ".join(gone)
        return found | {name: str(state.var) for name in task.parameter_names[1:]}

    def board(*arguments: Any) -> Board:
        state = State.of(arguments)
        rules = [(written(rule), rule[1], rule_test(rule[0])) for rule in state.rules]
        due = meaning(state) if meaning and state.var else None
        return Board(state.initial, rules, due=None if due and is_dead_end(due) else due)

    task.calls(with_variable)
    task.replays(board, read_variables)
    task.shrinks(smaller)
    return task
