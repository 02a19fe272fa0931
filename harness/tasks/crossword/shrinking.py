"""Smaller examples: a slot, an arc or some words less. The grid follows its slots."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from .grids import Slot, is_grid, slots_in, structure_of

ONE_BY_ONE = 12  # from a longer list, only whole stretches are dropped


def smaller(structure: list[str], words: Any, *others: Any) -> Iterator[tuple[Any, ...]]:
    """`words` is a word list or the domains. The others are slots, arcs or an assignment."""
    slots = slots_in(structure)
    for gone in slots:
        if gone not in others and is_grid(kept := [slot for slot in slots if slot != gone]):
            top, left = min(slot[0] for slot in kept), min(slot[1] for slot in kept)
            moved = {slot: (slot[0] - top, slot[1] - left, *slot[2:]) for slot in kept}
            yield structure_of(moved.values()), *(_moved(one, moved) for one in (words, *others))
    for n, other in enumerate(others):
        if isinstance(other, (dict, list)):
            items = list(other.items() if isinstance(other, dict) else other)
            for fewer in _shorter(items):
                yield structure, words, *others[:n], type(other)(fewer), *others[n + 1 :]
    if isinstance(words, list):
        yield from ((structure, fewer, *others) for fewer in _shorter(words) if fewer)
        return
    for slot in words:
        shorter = filter(None, _shorter(words[slot]))
        yield from ((structure, words | {slot: fewer}, *others) for fewer in shorter)


def _shorter(items: list[Any]) -> Iterator[list[Any]]:
    step = 1 if len(items) <= ONE_BY_ONE else len(items) // 6
    return (items[:n] + items[n + step :] for n in range(0, len(items), step))


def _moved(item: Any, moved: dict[Slot, Slot]) -> Any:
    """The argument in the smaller grid, without what speaks of a slot that is gone."""
    if isinstance(item, dict):
        return {moved[slot]: value for slot, value in item.items() if slot in moved}
    if isinstance(item, list) and item and isinstance(item[0], tuple):
        return [(moved[x], moved[y]) for x, y in item if x in moved and y in moved]
    return moved[item] if isinstance(item, tuple) else item
