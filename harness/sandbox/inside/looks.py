"""Telling from a call's arguments which arc or constraint it is about, and which arcs wait."""

from __future__ import annotations

import re
from collections import deque
from collections.abc import Iterable, Sequence
from contextlib import suppress
from functools import cache
from itertools import islice
from types import FrameType
from typing import Any

from harness.sandbox.inside.calls_format import SHOWN_ARCS
from harness.sandbox.inside.readers import Reader, arguments_of

Places = tuple[int, ...]
_REVISES = re.compile(r"revis|remove", re.IGNORECASE)
_COLLECTIONS = (list, deque, set, dict)


@cache
def _is_for_a_value(parameter: str) -> bool:
    """Variables and values can both be numbers, so only a parameter's name tells them apart."""
    return bool(re.search(r"val|colou?r|depth|level|^[abn]$", parameter, re.IGNORECASE))


class Looks:
    def __init__(self, reader: Reader, scopes: Iterable[Sequence[int]]) -> None:
        self._reader, self._scopes = reader, {frozenset(scope) for scope in scopes}
        self._work_list: str | None = None

    def revised_in(self, frame: FrameType) -> Places:
        """The arc, if this is a call of a function on one arc and perhaps the problem."""
        return self._arc(self._variables_in(frame)) if 2 <= frame.f_code.co_argcount <= 3 else ()

    def asked_in(self, frame: FrameType) -> Places:
        """The variables of the constraint that a call of the course's code asks about."""
        if not self._reader.has_objects:
            return self._arc(self._variables_in(frame)) if frame.f_code.co_name == "allows" else ()
        owner = next(iter(arguments_of(frame)), None)
        held = getattr(owner, "__dict__", {}).values()
        parts = [part for one in held for part in (one if type(one) is list else [one])]
        places = tuple(x for x in map(self._reader.place, parts) if x >= 0)
        is_constraint = "constraint" in type(owner).__name__.lower()
        return places if is_constraint and frozenset(places) in self._scopes else ()

    def waiting(self, frame: FrameType) -> tuple[int, list[Places]]:
        """How many arcs wait in the caller of this revision, and the first few."""
        arcs = self._waiting(tuple(self._variables_in(frame)), frame.f_back)
        return len(arcs), list(map(self._arc, arcs[:SHOWN_ARCS]))

    def _waiting(self, arc: tuple[Any, ...], caller: FrameType | None) -> list[Any]:
        """From the collection that arcs are taken out of, or else from those being looped over."""
        held = {}
        for name, items in (caller.f_locals if caller else {}).items():
            items = getattr(items, "queue", items) if type(items).__name__ == "Queue" else items
            if isinstance(items, _COLLECTIONS) and all(map(self._arc, islice(items, 2))):
                with suppress(TypeError):
                    held[name] = list(map(tuple, items))
        if self._work_list is None:
            taken_from = (name for name, arcs in held.items() if arcs and arc not in arcs)
            self._work_list = next(taken_from, "")
        if self._work_list:
            return held.get(self._work_list, [])
        looped = max(held.values(), key=lambda arcs: (arc in arcs, len(arcs)), default=[])
        rest = looped[looped.index(arc) + 1 :] if arc in looped else looped
        return rest + [one for arcs in held.values() if arcs is not looped for one in arcs]

    def _variables_in(self, frame: FrameType) -> list[Any]:
        code = frame.f_code
        is_sure = self._reader.has_objects or _REVISES.search(code.co_name)
        named = zip(code.co_varnames, arguments_of(frame))
        given = (one for name, one in named if is_sure or not _is_for_a_value(name))
        return [one for one in given if self._reader.place(one) >= 0]

    def _arc(self, item: object) -> Places:
        if not isinstance(item, (tuple, list)) or len(item) != 2:
            return ()
        arc = self._reader.place(item[0]), self._reader.place(item[1])
        return arc if arc[0] != arc[1] and frozenset(arc) in self._scopes else ()
