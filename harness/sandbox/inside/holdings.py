"""The colorings that a program's variables hold when it ends, whatever it wrote."""

from __future__ import annotations

import sys
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice
from types import CodeType, FrameType, FunctionType, ModuleType
from typing import Any

from harness.sandbox.inside.failures import STUDENT_PREFIX

EVENTS = 30_000  # calls and returns that are watched; after these it runs at full speed
MOST_HELD = 60
MOST_LOOKED_AT = 3000


class Holdings:
    """A frame that is kept keeps its variables, so they can be read after its function returned."""

    def __init__(self) -> None:
        self._frames: dict[CodeType, list[FrameType]] = {}  # each function's first and latest
        self._events = 0
        self._opened_at: tuple[str, int] | None = None

    def watch(self, frame: FrameType, event: str, _argument: object) -> None:
        self._events += 1
        if self._events > EVENTS:
            sys.setprofile(None)
        elif event == "call":
            self._keep(frame)

    def opens_output(self, frame: FrameType | None) -> None:
        stack = []
        while frame is not None:
            stack += [frame] * frame.f_code.co_filename.startswith(STUDENT_PREFIX)
            frame = frame.f_back
        for own in reversed(stack):
            self._keep(own)
            self._opened_at = _place(own)

    def report(self, size: int) -> dict[str, Any]:
        """The outermost variables come first."""
        held: dict[str, list[int]] = {}
        for name, value in islice(self._variables(), MOST_LOOKED_AT):
            with suppress(Exception):  # of a student's own kind of list or number
                held |= {name + rest: colors for rest, colors in _colorings(value, size)}
        ends = [_place(frames[-1]) for frames in self._frames.values()]
        return {"held": list(held.items())[:MOST_HELD], "opened": self._opened_at, "ends": ends[:1]}

    def _keep(self, frame: FrameType) -> None:
        if frame.f_code.co_filename.startswith(STUDENT_PREFIX):
            self._frames.setdefault(frame.f_code, [frame])[1:] = [frame]

    def _variables(self) -> Iterator[tuple[str, Any]]:
        for code, frames in self._frames.items():
            for frame in dict.fromkeys(frames):
                for name, value in list(frame.f_locals.items()):
                    if str(name).isidentifier() and not name.startswith("__"):
                        own = f"{code.co_filename[len(STUDENT_PREFIX) :]}:{code.co_name}:{name}"
                        yield own, value
                        yield from ((own + rest, part) for rest, part in _parts(value))


def _place(frame: FrameType) -> tuple[str, int]:
    return frame.f_code.co_filename[len(STUDENT_PREFIX) :], frame.f_lineno or 1


def _parts(value: Any) -> list[tuple[str, Any]]:
    if type(value) is tuple and len(value) <= 4:  # a result, with its statistics
        return [(f"[{place}]", part) for place, part in enumerate(value)]
    if isinstance(value, (ModuleType, FunctionType, type)):
        return []
    with suppress(Exception):
        return [(f".{name}", part) for name, part in vars(value).items()]
    return []


def _colorings(value: Any, size: int) -> Iterator[tuple[str, list[int]]]:
    """From a list or dict of colors or of objects with a color, or from pairs."""
    if not isinstance(value, (list, tuple, dict)) or len(value) != size:
        return
    pairs = list(value.items() if isinstance(value, dict) else enumerate(value))
    if all(type(item) in (tuple, list) and len(item) == 2 for _, item in pairs):
        pairs = [item for _, item in pairs]
    by_vertex = {int(vertex): item for vertex, item in pairs}
    items = [by_vertex[vertex] for vertex in range(size)]
    fields = [dict([("", item), *_parts(item)]) for item in items]
    for name in fields[0]:
        colors = [one.get(name) for one in fields]
        if all(type(c) in (int, str) and c not in (-1, "") for c in colors):
            numbers = {color: n for n, color in enumerate(dict.fromkeys(colors))}
            yield name and f"[v]{name}", [numbers[color] for color in colors]
