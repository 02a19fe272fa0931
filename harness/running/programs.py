"""Asking a whole program questions: each run in a worker and a folder of its own."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace

from harness.assignment.settings import Assignment
from harness.checks.case import Case
from harness.checks.observation import Observation
from harness.checks.task import Task
from harness.common.files import decode
from harness.common.text import printable
from harness.intake.submission import Source
from harness.problems.families import Instance
from harness.problems.formats.graphs import write_coloring
from harness.running.asking import CaseRunner
from harness.running.loading import require_no_course_fault, troubles_in
from harness.sandbox.inside.calls_format import FOREIGN, Watch
from harness.sandbox.replies import TIME_KINDS, Failure
from harness.sandbox.worker import Request, Setup, Worker

INPUT, OUTPUT = "given-graph.txt", "your-coloring.txt"  # names that nobody has hard-coded
MAX_OUTPUT_BYTES = 2**20


def arguments(command: tuple[str, ...]) -> list[str]:
    return [word.replace("{input}", INPUT).replace("{output}", OUTPUT) for word in command]


def input_text(case: Case) -> str:
    return write_coloring(Instance("coloring", case.problem))


class ProgramSession(CaseRunner):
    def __init__(
        self, source: Source, assignment: Assignment, troubles: list[Failure] | None = None
    ) -> None:
        self._given = dict(assignment.given)
        self.source, self._no_answer = source, _plain(assignment.no_answer)
        self._setup = Setup(source.files, assignment.limits.memory_mb, assignment.packages)
        # The imports that failed, and were passed over, are added to these.
        self.troubles = [] if troubles is None else troubles

    def ask(
        self, task: Task, cases: Sequence[Case], watch: Watch, seconds: float
    ) -> list[Observation]:
        observed = []
        for case in cases:
            seen = self._run(task, case, seconds)
            observed.append(seen)
            if seen.failure is not None and seen.failure.fatal:
                break
        return observed

    def _run(self, task: Task, case: Case, seconds: float) -> Observation:
        request = {
            "file": self.source.file,
            "arguments": arguments(task.command),
            "inputs": {INPUT: input_text(case)},
            "given": self._given,
            "seed": case.seed,
            "depth": case.problem.size,
        }
        worker = Worker(self._setup, collect=(OUTPUT, MAX_OUTPUT_BYTES))
        try:
            (reply,) = worker.exchange([Request("program", seconds, request)])
        finally:
            worker.close()
        self.output = self.output or worker.output
        require_no_course_fault(*troubles_in(reply))
        self.troubles += [t for t in troubles_in(reply) if t not in (reply.failure, *self.troubles)]
        text = decode(worker.collected).strip()
        value, failure = self._answer(case, text), reply.failure
        # How a program ends says nothing. A failure counts only in place of an answer.
        if failure is not None and failure.kind in TIME_KINDS:
            answered = isinstance(value, tuple) and case.problem.is_solution(value)
            return Observation(None if answered else failure, value, seconds=seconds)
        if value is not None or (failure is not None and failure.kind in ("exit", "died")):
            failure = None
        shown = printable(repr(text), 200) if text else ""
        seen = Observation(failure, value, shown, worker.output, seconds=reply.seconds)
        return seen if failure is None else replace(seen, shown="")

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


def _plain(text: str) -> str:
    return " ".join(text.casefold().split()).rstrip(".!")
