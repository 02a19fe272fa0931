"""Recording a call for a replay: each line, each arc that is looked at, and each change."""

from __future__ import annotations

import sys
from collections.abc import Callable
from types import CodeType, FrameType
from typing import Any

from harness.sandbox.inside.adapted_objects import State
from harness.sandbox.inside.calls_format import (
    MAX_EVENTS,
    MAX_LINE_EVENTS,
    Event,
    Script,
)
from harness.sandbox.inside.failures import STUDENT_PREFIX
from harness.sandbox.inside.looks import Looks, Places
from harness.sandbox.inside.positions import Positions
from harness.sandbox.inside.readers import Reader, arguments_of
from harness.sandbox.inside.tracing import OutOfSteps, StepLimit

MAX_FUNCTIONS = 200
_UNREADABLE = (TypeError, AttributeError, LookupError, ValueError)  # from a spoiled state


class Recorder(StepLimit):
    """An event is [kind, file, line, numbers], and all that is sent back is numbers.

    The numbers of a change are (variable, values left, value assigned) for each variable.
    Those of a look are its variables. A revision adds how many arcs wait, and the first few.
    """

    def __init__(self, script: Script, reader_for: Callable[[Positions], Reader]) -> None:
        super().__init__(script.most_lines)
        self._script, self._reader_for = script, reader_for
        self._files = {STUDENT_PREFIX + file: n for n, file in enumerate(script.files)}
        self._reader: Reader | None = None
        self._events: list[list[Any]] = []
        self._functions: dict[CodeType, None] = {}
        self._state: State | None = None
        self._at = (0, 0)  # the line that is running
        self._outermost: FrameType | None = None
        self._question: FrameType | None = None  # in which nothing that changes is a step
        self._revision: FrameType | None = None
        self._looked: frozenset[int] = frozenset()
        self._assigned = -1  # it shows even if it gets the value that it had
        self._is_cut = False

    def make(self, action: Callable[..., None], *arguments: Any) -> None:
        sys.settrace(self._on_call)
        try:
            action(*arguments)
        finally:
            sys.settrace(None)
            if self._is_cut and self._outermost:
                self._note_changes(self._outermost, Event.REST)

    def report(self) -> dict[str, Any]:
        spans = [
            (self._files[code.co_filename], code.co_firstlineno, _last_line(code))
            for code in self._functions
        ]
        return {"recording": {"events": self._events, "spans": spans, "cut": self._is_cut}}

    def _on_call(self, frame: FrameType, event: str, _argument: object) -> Any:
        code, script = frame.f_code, self._script
        if code.co_filename not in self._files:
            caller = frame.f_back
            if caller and caller.f_code.co_filename in self._files and not self._question:
                self._note_use(frame)
            return None
        if self._reader is None:
            if code.co_name == "<module>" or (script.waits and code.co_name != script.function):
                return None
            self._reader = self._reader_for(Positions(script.variables, script.domains))
            self._looks, self._outermost = Looks(self._reader, script.scopes), frame
            self._at = self._files[code.co_filename], frame.f_lineno
        if len(self._functions) < MAX_FUNCTIONS and code.co_name != "<module>":
            self._functions[code] = None
        if code.co_name == script.function:
            self._reader.entered(frame)
        self._note_changes(frame)
        if not self._question and code.co_name in script.questions:
            self._question = None if frame is self._outermost else frame
            frame.f_trace_lines = len(self._events) < MAX_LINE_EVENTS  # later, they show nothing
        elif not (self._question or self._revision) and (arc := self._looks.revised_in(frame)):
            self._note_revision(frame, arc)
        return self._on_line

    def _on_line(self, frame: FrameType, event: str, result: object) -> Any:
        if event == "line":
            self._note_changes(frame)
            self._at = self._files[frame.f_code.co_filename], frame.f_lineno
            self.steps += 1
            if self.steps > self._most or len(self._events) >= MAX_EVENTS:
                return self._cut()
            if len(self._events) < MAX_LINE_EVENTS:
                self._add(Event.LINE, [])
        elif event == "return":
            self._note_return(frame, result)
        return self._on_line

    def _cut(self) -> None:
        self._is_cut = True
        sys.settrace(None)
        if not self._script.goes_on:
            raise OutOfSteps

    def _note_return(self, frame: FrameType, result: object) -> None:
        assert self._reader is not None
        if frame is self._question:
            self._question = None
        self._note_changes(frame)
        if frame is self._revision:
            self._revision = None
        if frame.f_code.co_name == self._script.function:
            self._reader.left(frame, result)
        caller = frame.f_back
        if caller and caller.f_code.co_filename in self._files:
            self._at = self._files[caller.f_code.co_filename], caller.f_lineno or 0

    def _note_revision(self, frame: FrameType, arc: Places) -> None:
        self._revision, self._looked = frame, frozenset(arc)
        count, first = self._looks.waiting(frame)
        self._add(Event.REVISION, [*arc, count, *(x for one in first for x in one)])

    def _note_use(self, frame: FrameType) -> None:
        """The student's code calls the course's."""
        if (reader := self._reader) is None:
            return
        if frame.f_code.co_name == reader.assign:
            self._assigned = next((x for x in map(reader.place, arguments_of(frame)) if x >= 0), -1)
            reader.chose(self._assigned)
        elif self._script.shows_looks and not self._revision:
            places = self._looks.asked_in(frame)
            if places and frozenset(places) != self._looked:
                self._looked = frozenset(places)
                self._add(Event.LOOK, list(places))

    def _note_changes(self, frame: FrameType, kind: Event = Event.CHANGE) -> None:
        if self._reader is None or (self._question and kind is Event.CHANGE):
            return
        try:
            now = self._reader.state(frame) or self._state
        except _UNREADABLE:
            return
        before, assigned, self._state, self._assigned = self._state, self._assigned, now, -1
        if now is None or (assigned < 0 and (now is before or now == before)):
            return
        old = list(zip(*before)) if before else [None] * len(now.masks)
        changed = [
            number
            for x, (had, has) in enumerate(zip(old, zip(*now)))
            if had != has or (x == assigned and has[1] >= 0)
            for number in (x, has[0], max(has[1], -1))
        ]
        if before is None:
            kind = Event.START
        elif self._revision and kind is Event.CHANGE:
            kind = Event.REVISED
        if changed:
            self._add(kind, changed)

    def _add(self, kind: Event, numbers: list[int]) -> None:
        events = self._events
        if kind is not Event.LINE and events and events[-1][:3] == [Event.LINE, *self._at]:
            events.pop()  # this tells what that line did
        events.append([int(kind), *self._at, numbers])


def _last_line(code: CodeType) -> int:
    return max(line or code.co_firstlineno for *_, line in code.co_lines())
