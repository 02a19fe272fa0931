"""The slip search on a whole program's own lines, within bounds that suit a process per run."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, partial
from random import Random

from harness.checks.case import Case
from harness.checks.task import Task
from harness.credit.chains import ChainSearch
from harness.credit.parts import Cases
from harness.credit.slips import Budget, SlipSearch
from harness.intake.submission import Source
from harness.problems.relabel import relabeled
from harness.running.asking import Solver
from harness.running.edits import Edit, edited, program_edits
from harness.running.programs import ProgramSession, is_proper
from harness.running.verdicts import Run, Verdict

STEPS, TRIES, HANGS = 2_000_000, 500, 1
TRACED_CASES, TRACED_STEPS = 4, 50_000
RENUMBERED, RENUMBERED_STEPS = 40, 200_000


@dataclass
class LineSearch:
    task: Task  # with the one check that is to be mended
    verdict: Verdict
    opened: Callable[[Source], ProgramSession]

    def edits(self, solver: Solver, cases: Cases, seconds: float, most: int) -> list[Edit]:
        search = SlipSearch(
            self.task,
            cases,
            solver,
            None,
            seconds,
            budget=Budget(STEPS, TRIES, HANGS),
            opened=lambda one, _: self.opened(one.source),
        )
        chains = ChainSearch(search, self._edits_in, partial(self._is_luck, solver.source), most)
        return chains.found(Run(self.task, [self.verdict])).edits

    @cached_property
    def _failing(self) -> list[Case]:
        cases = (trial.case for trial in self.verdict.trials if trial.finding)
        return sorted(cases, key=lambda case: case.bulk)[:TRACED_CASES]

    def _edits_in(self, source: Source) -> list[Edit]:
        traces = self.opened(source).trace(self.task, self._failing, TRACED_STEPS)
        crashes = [frame[:2] for t in traces if t.failure for frame in t.failure.frames[-1:]]
        return program_edits(source, {line for t in traces for line in t.lines}, crashes)

    def _is_luck(self, source: Source, edits: list[Edit]) -> bool:
        """An edit to a heuristic may only steer the search past its fault on these few graphs."""
        if self.verdict.check.tally:
            return False
        rng, failing = Random(0), self._failing
        problems = (failing[n % len(failing)].problem for n in range(RENUMBERED))
        cases = [Case.fresh(relabeled(problem, rng)) for problem in problems]
        traces = self.opened(edited(source, edits)).trace(self.task, cases, RENUMBERED_STEPS)
        return any(
            seen.counts.get("steps", 0) <= RENUMBERED_STEPS and not is_proper(case, seen.value)
            for case, seen in zip(cases, traces)
        )
