"""A case as a replay draws it."""

from __future__ import annotations

from collections.abc import Mapping
from functools import partial
from itertools import combinations
from typing import Any

from cspgrade import Board

from .grids import Slot, cells, overlap, slots_in
from .pictures import names_in
from .rules import Domains, agree, fixpoint, of_right_length, supported


def board(task: str, structure: list[str], words: Any, *more: Any) -> Board:
    """`words` is the word list, or the domains."""
    slots, names = slots_in(structure), names_in(structure)
    lists = words if isinstance(words, Mapping) else dict.fromkeys(slots, words)
    assigned = next((one for one in more if isinstance(one, Mapping)), {})
    constraints: list[Any] = [
        (f"that it has {x[3]} letters", [x], partial(_has_length, x[3])) for x in slots
    ]
    for x, y in combinations(slots, 2):
        text = f"{names[x]} crosses {names[y]}" if overlap(x, y) else ""
        if text or task == "backtrack":
            constraints.append((text, [x, y], partial(_go_together, task == "backtrack", x, y)))
    return Board(
        {x: sorted({*lists[x], *([assigned[x]] if x in assigned else [])}) for x in slots},
        constraints,
        due=_due(task, lists, *more),
        is_search=task == "backtrack",
        titles=names,
        squares={x: cells(x) for x in slots},
    )


def _has_length(length: int, word: str) -> bool:
    return len(word) == length


def _go_together(must_differ: bool, x: Slot, y: Slot, a: str, b: str) -> bool:
    return agree(x, a, y, b) and not (must_differ and a == b)


def _due(task: str, domains: Domains, *more: Any) -> Domains | None:
    if task == "enforce_node_consistency":
        due = of_right_length(list(domains), next(iter(domains.values())))
        return due if all(due.values()) else None
    if task == "revise":
        kept = supported(domains, *more)
        return {**domains, more[0]: kept} if kept else None
    if task == "ac3":
        return domains if more[0] == [] else fixpoint(domains) or dict.fromkeys(domains, ())
    return None
