"""The watcher of arcs, whose work the recorder of replays has taken over."""

from __future__ import annotations

import sys
from collections import deque
from collections.abc import Iterator
from contextlib import contextmanager
from types import FrameType
from typing import Any

from csp import CSP
from harness.sandbox.inside.calls_format import MAX_STEPS, SHOWN_ARCS
from harness.sandbox.inside.failures import STUDENT_PREFIX
from harness.sandbox.inside.watchers import Watcher


class Revisions(Watcher):
    """Each call of a function on a problem and an arc, what it removed, and the arcs that wait.

    A removal outside of any such call is a step of its own, without a second variable.
    """

    @contextmanager
    def watching(self, csp: CSP) -> Iterator[None]:
        self._csp, self._arcs, self._domains = csp, set(csp.arcs()), dict(csp._domains)
        self._steps: list[list[Any]] = []
        self._frame: FrameType | None = None
        self._work_list: str | None = None
        sys.setprofile(self._note)
        try:
            yield
        finally:
            sys.setprofile(None)

    def _note(self, frame: FrameType, event: str, _result: object) -> None:
        code = frame.f_code
        if event == "call" and self._frame is None and code.co_filename.startswith(STUDENT_PREFIX):
            given = [frame.f_locals.get(name) for name in code.co_varnames[: code.co_argcount]]
            if len(given) == 3 and given[0] is self._csp and self._is_arc(given[1:]):
                self._frame, self._arc = frame, (given[1], given[2])
                self._waiting = self._waiting_in(frame.f_back)
        elif event == "return" and frame is self._frame:
            self._frame = None
            self._add(self._arc, self._waiting)
        elif event == "return" and self._frame is None and code.co_name in ("prune", "set_domain"):
            self._add((frame.f_locals.get("v"),), [])

    def _add(self, arc: tuple[Any, ...], waiting: list[Any]) -> None:
        place = self._positions.variables.index
        if len(self._steps) < MAX_STEPS and arc[0] in self._domains:
            left = self._positions.masks(self._csp._domains)[place(arc[0])]
            first = [place(v) for one in waiting[:SHOWN_ARCS] for v in one]
            self._steps.append([place(arc[0]), place(arc[-1]), left, len(waiting), *first])

    def _is_arc(self, item: object) -> bool:
        try:
            return isinstance(item, (tuple, list)) and tuple(item) in self._arcs
        except TypeError:
            return False

    def _waiting_in(self, caller: FrameType | None) -> list[Any]:
        """From the collection that arcs are taken out of, or else from those being looped over."""
        held = {
            name: [tuple(arc) for arc in items]
            for name, items in (caller.f_locals if caller else {}).items()
            if isinstance(items, (list, deque, set, dict)) and all(map(self._is_arc, items))
        }
        if self._work_list is None:
            taken_from = (name for name, arcs in held.items() if arcs and self._arc not in arcs)
            self._work_list = next(taken_from, "")
        if self._work_list:
            return held.get(self._work_list, [])
        looped = max(held.values(), key=lambda arcs: (self._arc in arcs, len(arcs)), default=[])
        rest = looped[looped.index(self._arc) + 1 :] if self._arc in looped else looped
        return rest + [arc for arcs in held.values() if arcs is not looped for arc in arcs]

    def report(self) -> dict[str, Any]:
        return {"revisions": getattr(self, "_steps", [])}
