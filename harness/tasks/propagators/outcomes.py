"""What a call did, and how to put it in the course's words."""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple

from cspgrade import Call, Wrong

from .states import Domains, State, described

Pair = tuple[str, Any]


class Outcome(NamedTuple):
    returned: Any
    left: Domains
    assigned: dict[str, int]

    @property
    def current(self) -> Domains:
        return self.left | {x: [a] for x, a in self.assigned.items()}


def read(call: Call) -> tuple[State, Outcome]:
    return State.of(call.args), Outcome(**call.result)


@contextmanager
def judged(call: Call) -> Iterator[tuple[State, Outcome]]:
    """Like `read`. A fault that is raised in the block comes with what the call did."""
    state, outcome = read(call)
    try:
        yield state, outcome
    except Wrong as fault:
        did = {"It returned": shown(outcome.returned)}
        if outcome.current != state.current or outcome.assigned != state.assigned:
            did["After the call"] = described(outcome.left, outcome.assigned)
        fault.shows = {**did, **(fault.shows or {})}
        raise


def name_of(item: Any) -> str | None:
    """If it is one of the CSP's variables."""
    found = re.fullmatch(r"<Variable ([A-Z])>", item) if isinstance(item, str) else None
    return found[1] if found else None


def shown(item: Any) -> str:
    """A returned value, with each variable by its name."""
    return re.sub(r"'<Variable ([A-Z])>'|'(<some \w+>)'", r"\1\2", repr(item))


def missing(whole: Domains, part: Domains) -> list[Pair]:
    return [(x, a) for x, values in whole.items() for a in values if a not in part[x]]


def require_same_assignment(state: State, outcome: Outcome) -> None:
    for x in state.left:
        before, after = state.assigned.get(x), outcome.assigned.get(x)
        if before != after:
            now = "unassigned" if after is None else f"assigned {after}"
            was = "unassigned" if before is None else f"assigned {before}"
            raise Wrong(
                "changed the assignment.",
                detail=f"{x} was {was} before the call, and is {now} after it.",
                hint="Assigning is the search's job. If you assign a value to try it, unassign it "
                "on every path, also before an early return.",
                code="assigned" if before is None else "unassigned",
            )
