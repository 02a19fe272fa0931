"""Asking a whole program questions: each run in a worker and a folder of its own."""

from __future__ import annotations

import re
from collections.abc import Sequence
from contextlib import closing
from dataclasses import dataclass
from typing import Any, NamedTuple

from harness.assignment.settings import Assignment
from harness.checks.case import Case
from harness.checks.observation import Observation
from harness.checks.task import Task
from harness.common.files import decode
from harness.common.text import printable
from harness.intake.submission import Source
from harness.problems.families import Instance
from harness.problems.formats.graphs import write_coloring
from harness.running.asking import SECONDS_PER_STEP, CaseRunner
from harness.running.edits import Edit, edited
from harness.running.loading import import_allowance, require_no_course_fault, troubles_in
from harness.sandbox.inside.calls_format import FOREIGN, Watch
from harness.sandbox.replies import TIME_KINDS, Failure, Frame, Reply
from harness.sandbox.speed import slowness
from harness.sandbox.worker import Request, Setup, Worker

INPUT, OUTPUT = "given-graph.txt", "your-coloring.txt"  # names that nobody has hard-coded
MAX_OUTPUT_BYTES = 2**20
_ENDINGS = ("exception", "exit", "died")  # the failures after which a search is over


def arguments(command: tuple[str, ...]) -> list[str]:
    return [word.replace("{input}", INPUT).replace("{output}", OUTPUT) for word in command]


def input_text(case: Case) -> str:
    return write_coloring(Instance("coloring", case.problem))


@dataclass(frozen=True)
class Leniency:
    """How a run differs from the graded one, so as to prove a repair that is no edit."""

    command: tuple[str, ...] = ()  # in place of the task's
    finds_files: bool = False  # the output exists already, and any other file is the input
    variable: str = ""  # where the output is no proper coloring, this variable's counts
    reads_silence: bool = False  # ending without a coloring means "no answer"


class Ran(NamedTuple):
    reply: Reply
    written: str
    printed: str


class Held(NamedTuple):
    """What a program had when it ended."""

    colorings: list[str]  # the variables that held a proper one, as "file:function:name"
    opened: Frame | None  # where it opened its output
    ended: Frame | None


class ProgramSession(CaseRunner):
    def __init__(
        self,
        source: Source,
        assignment: Assignment,
        troubles: list[Failure] | None = None,
        *,
        leniency: Leniency | None = None,
        memory: dict[object, Ran] | None = None,
    ) -> None:
        """Sessions that share a `memory` make the same run only once."""
        self._given = dict(assignment.given)
        self.source, self._no_answer = source, _plain(assignment.no_answer)
        packages = assignment.packages_for(source.files)
        self._setup = Setup(source.files, assignment.limits.memory_mb, packages)
        # The imports that failed, and were passed over, are added to these.
        self.troubles = [] if troubles is None else troubles
        self._leniency, self._memory = leniency or Leniency(), memory
        self._latest: list[object] = []  # the latest run, as often as it was asked for in a row

    def ask(
        self, task: Task, cases: Sequence[Case], watch: Watch, seconds: float
    ) -> list[Observation]:
        observed = []
        for case in cases:
            seen = self._observed(case, self._run(task, case, seconds), seconds)
            observed.append(seen)
            if seen.failure is not None and seen.failure.fatal:
                break
        return observed

    def held(self, task: Task, case: Case, seconds: float) -> Held:
        reply = self._run(task, case, seconds, size=case.problem.size).reply
        opened = _frames([reply.data.get("opened")])
        ended = reply.failure.frames[-1:] if reply.failure else _frames(reply.data.get("ends"))
        return Held(list(_held(case, reply)), next(iter(opened), None), next(iter(ended), None))

    def counted(self, task: Task, case: Case, steps: int) -> Observation:
        """Stopped after so many of the student's lines. `counts["steps"]` has how many it ran."""
        seconds = self._seconds_for(steps)
        return self._observed(case, self._run(task, case, seconds, steps=steps), seconds)

    def trace(self, task: Task, cases: Sequence[Case], steps: int) -> list[Observation]:
        return self._in_one_worker(task, [(case, {}) for case in cases], steps)

    def ask_edited(
        self,
        task: Task,
        case: Case,
        watch: Watch,
        seconds: float,
        edits: Sequence[Edit],
        steps: int,
    ) -> list[Observation]:
        each = [{edit.file: edited(self.source, [edit]).files[edit.file]} for edit in edits]
        return self._in_one_worker(task, [(case, files) for files in each], steps)

    def _in_one_worker(
        self, task: Task, runs: list[tuple[Case, dict[str, str]]], steps: int
    ) -> list[Observation]:
        """Many times quicker, but one run may leave traces for the next. So it proves nothing."""
        seconds = self._seconds_for(steps)
        requests = [
            Request("program", seconds, self._request(task, case, steps=steps, edited=files))
            for case, files in runs
        ]
        with closing(Worker(self._setup)) as worker:
            replies = worker.exchange(requests) if requests else []
        return [
            self._observed(case, Ran(reply, str(reply.data.get("written", "")), ""), seconds)
            for (case, _), reply in zip(runs, replies)
        ]

    def _seconds_for(self, steps: int) -> float:
        own = (1 + steps * SECONDS_PER_STEP / 2) * slowness()
        return own + import_allowance(self._setup.packages, self.source)

    def _request(self, task: Task, case: Case, **watched: Any) -> dict[str, Any]:
        request = {
            "file": self.source.file,
            "arguments": arguments(self._leniency.command or task.command),
            "inputs": {INPUT: input_text(case)},
            "given": self._given,
            "seed": case.seed,
            "depth": case.problem.size,
        }
        watched |= {"size": case.problem.size} if self._leniency.variable else {}
        watched |= {"finds_files": True} if self._leniency.finds_files else {}
        return request | {"watched": watched | {"names": (INPUT, OUTPUT)}} if watched else request

    def _run(self, task: Task, case: Case, seconds: float, **watched: Any) -> Ran:
        request = self._request(task, case, **watched)
        if self._memory is None:
            return self._start(request, seconds)
        key = (*self.source.files.items(), repr(request | {"given": None}), seconds)
        # A timed run that is asked for again at once is meant to be made again.
        self._latest = [*(one for one in self._latest if one == key), key]
        if (nth := (key, len(self._latest))) not in self._memory:
            self._memory[nth] = self._start(request, seconds)
        return self._memory[nth]

    def _start(self, request: dict[str, Any], seconds: float) -> Ran:
        with closing(Worker(self._setup, collect=(OUTPUT, MAX_OUTPUT_BYTES))) as worker:
            (reply,) = worker.exchange([Request("program", seconds, request)])
        return Ran(reply, decode(worker.collected), worker.output)

    def _observed(self, case: Case, ran: Ran, seconds: float) -> Observation:
        reply, text = ran.reply, ran.written.strip()
        self.output = self.output or ran.printed
        require_no_course_fault(*troubles_in(reply))
        self.troubles += [t for t in troubles_in(reply) if t not in (reply.failure, *self.troubles)]
        value, failure = self._answer(case, text), reply.failure
        # How a program ends says nothing. A failure counts only in place of an answer.
        if failure is not None and failure.kind in TIME_KINDS:
            return Observation(None if is_proper(case, value) else failure, value, seconds=seconds)
        if not is_proper(case, value):
            value = self._leniently(case, ran, value)
        if value is not None or (failure is not None and failure.kind in ("exit", "died")):
            failure = None
        shown = printable(repr(text), 200) if text and failure is None else ""
        seen = Observation(failure, value, shown, ran.printed, seconds=reply.seconds)
        if type(steps := reply.data.get("steps")) is int:
            seen.counts["steps"] = steps
            seen.counts |= {"crashed": 1} if reply.failure else {}
            seen.lines = frozenset(frame[:2] for frame in _frames(reply.data.get("lines")))
        return seen

    def _leniently(self, case: Case, ran: Ran, written: Any) -> Any:
        leniency, failure = self._leniency, ran.reply.failure
        if failure and (failure.kind not in _ENDINGS or failure.error == "OutOfSteps"):
            return written
        if leniency.variable and (colors := _held(case, ran.reply).get(leniency.variable)):
            return colors
        is_printed = (
            leniency.variable and written is None and self._no_answer in _plain(ran.printed)
        )
        return False if leniency.reads_silence or is_printed else written

    def _answer(self, case: Case, text: str) -> tuple[int, ...] | bool | None:
        """The colors, False for "no answer", or None for anything else."""
        if _plain(text) == self._no_answer:
            return False
        lines = [line.strip() for line in text.split("\n") if line.strip()]
        numbers = [re.fullmatch(r"(-?[0-9]{1,9})\.?", line) for line in lines]
        if len(lines) != case.problem.size or not all(numbers):
            return None
        colors = range(len(case.problem.domains[0]))
        return tuple(int(n[1]) if int(n[1]) in colors else FOREIGN for n in numbers if n)


def is_proper(case: Case, value: object) -> bool:
    return isinstance(value, tuple) and min(value) >= 0 and case.problem.is_solution(value)


def _held(case: Case, reply: Reply) -> dict[str, tuple[int, ...]]:
    """The variables that hold a proper coloring."""
    size, colors, found = case.problem.size, range(len(case.problem.domains[0])), {}
    for item in _items(reply.data.get("held")):
        match item:
            case [str(name), list(own)] if len(own) == size and name.count(":") >= 2:
                if all(type(c) is int and c in colors for c in own) and is_proper(case, (*own,)):
                    found[printable(name, 300)] = tuple(own)
    return found


def _frames(data: object) -> list[Frame]:
    frames = []
    for item in _items(data):
        match item:
            case [str(file), int(line)] if 0 < line < 10**7:
                frames.append(Frame(file, line, ""))
    return frames


def _items(data: object) -> list[Any]:
    return data if type(data) is list else []


def _plain(text: str) -> str:
    return " ".join(text.casefold().split()).rstrip(".!")
