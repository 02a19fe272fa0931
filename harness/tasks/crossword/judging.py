"""What several tasks share: their setup, and reading what a call left behind."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from typing import Any

from cspgrade import Call, Task, Wrong

from .boards import board
from .grids import Slot, slots_in
from .objects import read_slots
from .shrinking import smaller

Arguments = tuple[Any, ...]


def method(name: str, parameters: str, summary: str, helpers: Sequence[str] = ()) -> Task:
    place = f"generate.CrosswordCreator.{name}"
    task = Task(name, parameters, summary, function=place, helpers=helpers)
    task.shrinks(smaller)
    task.replays(partial(board, name), read_slots)
    return task


def is_words(value: Any) -> bool:
    collections = (list, tuple, set, frozenset)
    return isinstance(value, collections) and all(isinstance(word, str) for word in value)


def domains_after(call: Call) -> dict[Slot, set[str]]:
    left, slots = call.result["domains"], slots_in(call.args[0])
    if not isinstance(left, dict) or not all(is_words(left.get(slot)) for slot in slots):
        raise Wrong(
            "left a variable without a set of words in self.domains.",
            hint="Every variable keeps its entry in self.domains, even when no word is left.",
            code="no-domain",
        )
    return {slot: set(left[slot]) for slot in slots}


def no_side_effects(call: Call) -> None:
    """Leave self.domains, the assignment and the crossword's variables as they were."""
    if call.result["changed something"]:
        raise Wrong(
            "changed self.domains, the assignment or self.crossword.variables.",
            detail="It only answers a question, and the search goes on with what it leaves.",
            hint="Work on a copy, or undo the change. Remember that revise changes self.domains.",
            code="side-effect",
        )
