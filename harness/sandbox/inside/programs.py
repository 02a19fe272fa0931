"""Running a student's file as `python FILE ARGUMENTS` would, to its very end."""

import atexit
import builtins
import gc
import io
import os
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from types import FrameType, ModuleType
from typing import Any

from harness.sandbox.inside.failures import STUDENT_PREFIX
from harness.sandbox.inside.holdings import Holdings
from harness.sandbox.inside.importer import Importer
from harness.sandbox.inside.tracing import OutOfSteps

MAX_READ_BACK = 4000  # bytes of output, where one worker makes many runs on small graphs


def run_program(
    importer: Importer, file: str, arguments: list[str], inputs: dict[str, str]
) -> None:
    for name, text in inputs.items():
        with open(name, "wb") as given:
            given.write(text.encode())
    if "csp.py" in importer.files:
        sys.modules.pop("csp", None)  # here that name is the student's to use
    importer.top_level.forgives_all = False
    sys.argv = arguments
    sys.modules["__main__"] = main = ModuleType("__main__")
    atexit._clear()
    try:
        with suppress(SystemExit):
            importer.run(file, main)
        for thread in threading.enumerate():
            if not thread.daemon and thread not in (
                threading.current_thread(),
                threading.main_thread(),
            ):
                thread.join()
    finally:
        atexit._run_exitfuncs()
        _flush_open_files()


def _flush_open_files() -> None:
    """Many programs never close their output, and rely on Python's shutdown to do it."""
    for item in gc.get_objects():
        if type(item) in (io.TextIOWrapper, io.BufferedWriter, io.BufferedRandom):
            with suppress(OSError, ValueError):
                item.flush()


class WatchedRun:
    """A run that is not the graded one: it may be counted, looked into, edited or helped."""

    def __init__(
        self,
        importer: Importer,
        *,
        names: tuple[str, str],  # of the input and the output
        size: int = 0,  # of the graph, if its variables are to be looked into
        steps: int = 0,  # the student's lines after which it is stopped
        finds_files: bool = False,
        edited: dict[str, str] | None = None,  # given if the worker is to be used again
    ) -> None:
        self._importer, self._size, self._most = importer, size, steps
        self._input, self._output = names
        self._finds_files, self._edited = finds_files, edited
        self._holdings, self._open = Holdings(), builtins.open
        self._steps, self._ran = 0, set[tuple[str, int]]()
        self.report: dict[str, Any] = {}

    def make(self, run: Callable[[], None]) -> None:
        with self._afresh():
            profile, trace = self._size and self._holdings.watch, self._most and self._on_call
            try:
                self._hook(self._opening, profile, trace)
                run()
            finally:
                self._hook(self._open, None, None)
                self.report["steps"] = self._steps
                self.report["lines"] = [(file[len(STUDENT_PREFIX) :], n) for file, n in self._ran]
                self.report |= self._holdings.report(self._size) if self._size else {}

    def _hook(self, opener: Any, profile: Any, trace: Any) -> None:
        builtins.open = io.open = opener
        for home in (threading, sys):
            home.setprofile(profile or None)
            home.settrace(trace or None)

    def _opening(self, file: Any, mode: str = "r", *rest: Any, **options: Any) -> Any:
        caller = sys._getframe(1)
        is_theirs = caller.f_code.co_filename.startswith(STUDENT_PREFIX)
        if isinstance(file, (str, os.PathLike)) and os.fspath(file) == self._output:
            self._holdings.opens_output(caller)
            if self._finds_files:
                self._open(file, "a").close()
        elif self._finds_files and is_theirs and "r" in mode and not os.path.exists(file):
            file = self._input
        return self._open(file, mode, *rest, **options)

    def _on_call(self, frame: FrameType, _event: str, _argument: object) -> Any:
        """Calls into libraries do not count: importing one would outweigh a small search."""
        return self._on_line if frame.f_code.co_filename.startswith(STUDENT_PREFIX) else None

    def _on_line(self, frame: FrameType, event: str, _argument: object) -> Any:
        if event == "line":
            self._steps += 1
            self._ran.add((frame.f_code.co_filename, frame.f_lineno))
            if self._steps > self._most:
                raise OutOfSteps
        return self._on_line

    @contextmanager
    def _afresh(self) -> Iterator[None]:
        """Its modules and its output are taken away afterward, for the next run."""
        if self._edited is None:
            yield
            return
        importer, streams = self._importer, (sys.stdout, sys.stderr)
        own = importer.files
        importer.files = own | self._edited
        for file in self._edited:
            importer.compiled.pop(file, None)
        gc.freeze()  # so that the search for open files looks at this run's objects alone
        try:
            yield
        finally:
            importer.files, (sys.stdout, sys.stderr) = own, streams
            for module in importer.modules:
                sys.modules.pop(module.__name__, None)
                vars(module).clear()
            importer.modules.clear()
            for file in self._edited:
                importer.compiled.pop(file, None)
            with suppress(OSError):
                with open(self._output, "rb") as written:
                    self.report["written"] = written.read(MAX_READ_BACK).decode(errors="replace")
                os.remove(self._output)
