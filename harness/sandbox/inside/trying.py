"""Trying an edit in a loaded solver, which is many times quicker than loading it again."""

from __future__ import annotations

import re
import sys
from collections.abc import Callable
from types import FrameType
from typing import Any

from harness.sandbox.inside import top_level
from harness.sandbox.inside.failures import STUDENT_PREFIX
from harness.sandbox.inside.importer import Importer

# On one line, such a loop is a jump to itself, of which Python tells no tracer.
_EMPTY_LOOP = re.compile(r"^([ \t]*)(while\b.*:)[ \t]*(?=(pass|continue|\.\.\.)\s*(#|$))", re.M)


class OutOfSteps(BaseException):
    """Many edits loop forever. A count of lines stops them soon, and the same way on every run."""


class Tryout:
    """One definition of a file, replaced for one call of so many steps at most."""

    def __init__(self, importer: Importer, file: str, name: str, text: str, most: int) -> None:
        self._importer, self._file, self._name = importer, file, name
        self._text = _EMPTY_LOOP.sub(r"\1\2\n\1 ", text)
        self._most, self.steps = most, 0

    def make(self, action: Callable[..., None], *arguments: Any) -> None:
        importer, name = self._importer, self._name
        namespace = next(vars(one) for one in importer.modules if one.__file__ == self._file)
        old = new = namespace[name]
        most, steps = self._most, 0

        def on_line(frame: FrameType, event: str, _argument: object) -> Any:
            nonlocal steps
            if (steps := steps + 1) > most:
                raise OutOfSteps
            return on_line

        def on_call(frame: FrameType, event: str, _argument: object) -> Any:
            nonlocal steps
            if (steps := steps + 1) > most:
                raise OutOfSteps
            return on_line if frame.f_code.co_filename.startswith(STUDENT_PREFIX) else None

        try:
            exec(top_level.compiled(self._text, self._file), namespace)
            new = namespace[name]
            importer.rebind(name, lambda function: new if function is old else function)
            sys.settrace(on_call)
            action(*arguments)
        finally:
            sys.settrace(None)
            self.steps = steps
            importer.rebind(name, lambda function: old if function is new else function)
