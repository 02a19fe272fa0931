"""Asking a student's solver.py questions, through workers."""

from __future__ import annotations

import builtins
from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any, TypeVar

from harness.checks.case import Case
from harness.checks.catalog import TASKS
from harness.checks.model import Task
from harness.checks.observation import Observation, observe
from harness.grading.assignment import Limits
from harness.grading.submission import Source
from harness.sandbox.inside.calls_format import AFTER_LAST_FUNCTION
from harness.sandbox.replies import Failure, Frame, Reply
from harness.sandbox.speed import slowness
from harness.sandbox.worker import Request, Setup, Worker

AnyAsker = TypeVar("AnyAsker", bound="Asker")
_QUESTIONS = [task.id for task in TASKS.values() if task.is_question]


@dataclass(frozen=True)
class StandIns:
    names: tuple[str, ...]
    code: bytes


@dataclass
class Solver:
    """A solver.py, and what a first look at it showed."""

    source: Source
    limits: Limits
    packages: tuple[str, ...] = ()
    functions: list[str] = field(default_factory=list)
    trouble: Failure | None = None  # what ended its top level early
    stop_line: int | None = None  # where loading must stop, lest it hang or die there
    output: str = ""
    # Its files as the first worker compiled them. Only workers ever read this.
    compiled: dict[str, str] = field(default_factory=dict, repr=False)

    def look(self) -> Solver:
        """Load it once to see what it defines. If that kills the worker, load less of it."""
        for _ in range(3):
            with Session(self) as session:
                reply = session.load()
            self.output = self.output or session.output
            self.trouble = self.trouble or reply.failure
            if reply.failure is None or not reply.failure.fatal:
                names = reply.data.get("functions")
                self.functions = [n for n in names if type(n) is str] if type(names) is list else []
                if type(code := reply.data.get("compiled")) is dict:
                    self.compiled = {file: c for file, c in code.items() if type(c) is str}
                break
            own = [f.line for f in reply.failure.frames if f.file == self.source.file]
            if self.stop_line == AFTER_LAST_FUNCTION and not own:
                break
            self.stop_line = own[0] if own else AFTER_LAST_FUNCTION
        return self


class Asker(ABC):
    """A way to put cases to a submission."""

    output = ""  # the start of what it printed

    @abstractmethod
    def ask(
        self, task: Task, cases: Sequence[Case], watch: str, seconds: float
    ) -> list[Observation]:
        """An observation for each case, or for those up to a fatal failure."""

    def close(self) -> None:  # noqa: B027
        """Forget all earlier questions."""

    def __enter__(self: AnyAsker) -> AnyAsker:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()


class Session(Asker):
    """Questions to a solver.py in one worker, which is replaced whenever it dies."""

    def __init__(self, solver: Solver, stand_ins: StandIns | None = None) -> None:
        self._solver = solver
        self._stand_ins = stand_ins
        self._worker: Worker | None = None

    def close(self) -> None:
        if self._worker is not None:
            self._worker.close()
            if self._stand_ins is None:
                self.output = self.output or self._worker.output
            self._worker = None

    def load(self) -> Reply:
        solver, lent = self._solver, self._stand_ins
        self.close()
        self._worker = Worker(Setup(solver.source.files, solver.limits.memory_mb, solver.packages))
        request = {
            "file": solver.source.file,
            "stop_line": solver.stop_line,
            "questions": _QUESTIONS,
            "compiled": solver.compiled,
            "stand_ins": lent and (list(lent.names), lent.code),
        }
        seconds = solver.limits.seconds_to_import * slowness()
        return self._worker.exchange([Request("load", seconds, request)])[0]

    def ask(
        self, task: Task, cases: Sequence[Case], watch: str, seconds: float
    ) -> list[Observation]:
        replies: list[Reply] = []
        if self._worker is None or self._worker.closed:
            loaded = self.load()
            replies = [loaded] if loaded.failure is not None and loaded.failure.fatal else []
        if not replies and self._worker is not None:
            requests = [Request("call", seconds, _call(task, case, watch)) for case in cases]
            replies = self._worker.exchange(requests)
        seen = [observe(case, task.returns, reply) for case, reply in zip(cases, replies)]
        return seen if self._stand_ins is None else [self._without_text(one) for one in seen]

    def _without_text(self, seen: Observation) -> Observation:
        """Code that has met a stand-in may say nothing in words, or it could quote it."""
        assert self._stand_ins is not None
        seen.shown = ""
        seen.stand_ins = [name for name in self._stand_ins.names if name in seen.stand_ins]
        if (failure := seen.failure) is not None:
            files = self._solver.source.files
            frames = [
                Frame(file, line, function if f"def {function}(" in files[file] else "")
                for file, line, function in failure.frames[-1:]
                if file in files and line <= files[file].count("\n") + 1
            ]
            known = failure.error == "CSPError" or hasattr(builtins, failure.error)
            seen.failure = replace(
                failure,
                error=failure.error if known else "an exception",
                message=failure.message if failure.kind in ("died", "killed") else "",
                frames=tuple(frames),
            )
        return seen


def _call(task: Task, case: Case, watch: str) -> tuple[Any, ...]:
    """The arguments of the worker's Call."""
    return task.id, task.returns, watch, case.packed
