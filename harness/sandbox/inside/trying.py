"""Trying an edit in a loaded solver, which is many times quicker than loading it again."""

from __future__ import annotations

import sys
from collections.abc import Callable
from types import FrameType
from typing import Any

from harness.sandbox.inside import top_level
from harness.sandbox.inside.failures import STUDENT_PREFIX
from harness.sandbox.inside.importer import Importer


class OutOfSteps(BaseException):
    """Many edits loop forever. A count of lines stops them soon, and the same way on every run."""


class Tryout:
    """One definition of a file, replaced for one call of so many steps at most."""

    def __init__(self, importer: Importer, file: str, name: str, text: str, most: int) -> None:
        self._importer, self._file, self._name, self._text = importer, file, name, text
        self._most, self.steps = most, 0

    def make(self, action: Callable[..., None], *arguments: Any) -> None:
        importer, name = self._importer, self._name
        namespace = next(vars(one) for one in importer.modules if one.__file__ == self._file)
        old = new = namespace[name]
        try:
            exec(top_level.compiled(self._text, self._file), namespace)
            new = namespace[name]
            importer.rebind(name, lambda function: new if function is old else function)
            sys.settrace(self._count)
            action(*arguments)
        finally:
            sys.settrace(None)
            importer.rebind(name, lambda function: old if function is new else function)

    def _count(self, frame: FrameType, event: str, _argument: object) -> Any:
        self.steps += 1
        if self.steps > self._most:
            raise OutOfSteps
        is_own = event != "call" or frame.f_code.co_filename.startswith(STUDENT_PREFIX)
        return self._count if is_own else None
