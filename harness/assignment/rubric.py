"""A task's rubric: the items, each with points, that a marker applies."""

from __future__ import annotations

import math
import re
from collections.abc import Collection
from typing import Any, NamedTuple

from harness.common.errors import InputError
from harness.common.text import points

_WITH_POINTS = re.compile(r"\s*([-+]?\d+(?:\.\d\d?)?) (?:points?|pts?): *(\S.*)", re.S | re.I)


class Item(NamedTuple):
    id: str  # by which a mark names it
    points: float
    text: str


def lines_of(rubric: str | list[Any]) -> list[str]:
    """As the handout lists it."""
    entries = rubric.strip().split("\n") if isinstance(rubric, str) else rubric
    return [
        one if isinstance(one, str) else f"{points(one['points'])} points: {one['text']}"
        for one in entries
    ]


def is_item(line: str) -> bool:
    return _WITH_POINTS.fullmatch(line) is not None


def items_of(task: str, rubric: str | list[Any]) -> tuple[Item, ...]:
    """Its tables, and its lines like "5 points: the plots". Other lines are only advice."""
    items: dict[str, Item] = {}
    for one in lines_of(rubric) if isinstance(rubric, str) else rubric:
        if isinstance(one, str):
            if not (found := _WITH_POINTS.fullmatch(one)):
                continue
            one = {"points": float(found[1]), "text": found[2]}
        name = one.get("id") or new_id(one["text"], items)
        if name in items or not math.isfinite(one["points"]):
            fault = "is there twice" if name in items else "needs an ordinary number of points"
            raise InputError(f"tasks.{task}.rubric: the item {name} {fault}.")
        items[name] = Item(name, one["points"], one["text"])
    return tuple(items.values())


def new_id(text: str, taken: Collection[str]) -> str:
    """From the words alone, so that it outlasts a change of points or of order."""
    stem = "-".join(re.findall(r"\w+", text.lower())[:6]) or "item"
    names = (stem if number == 1 else f"{stem}-{number}" for number in range(1, len(taken) + 2))
    return next(name for name in names if name not in taken)


def counts_down(items: Collection[Item]) -> bool:
    """Whether a paper starts from full marks: it does if the rubric opens with a deduction."""
    return next((item.points < 0 for item in items if item.points), True)
