"""Finding one small edit after which a task passes every check on all of its cases.

A few small cases sift the edits, and only those that are left get a whole run in a fresh
worker. Every bound is a count, so that the same edit is found on every run.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from harness.assignment.solution import StandIns
from harness.checks.case import Case
from harness.checks.model import Check, Group, OnTimeout
from harness.checks.task import Task
from harness.common.errors import GraderError, SandboxError
from harness.common.text import line_of
from harness.credit.advice import does_work
from harness.credit.parts import Cases
from harness.running.asking import Session, Solver
from harness.running.edits import Edit
from harness.running.verdicts import Run, Verdict, run_task, trial

WHOLE_RUNS = 8
STEPS = 4_000_000  # lines and calls, in all sifting for one task
AT_A_TIME = 40
HANGS = 2  # the time-outs and deaths after which the search is given up
CHANCES = 4
SMALL = 24  # values, in a case that sifts
SIFTING_CASES = 4  # of each check that the function passed, and again of those that it failed


class _Probe(NamedTuple):
    check: Check
    group: Group
    case: Any
    patience: int = 1  # times the usual steps, for a case that is not small


@dataclass
class SlipSearch:
    task: Task
    cases: Cases
    solver: Solver
    lent: StandIns | None
    seconds: float
    _hangs: int = 0
    _steps: int = 0
    is_advice: Callable[[Edit], bool] = lambda edit: True  # of an edit that passes

    def first_that_mends(self, run: Run, edits: list[Edit]) -> Edit | None:
        """The edits go a few at a time, so that those after the one that mends are never run."""
        probes, runs_left = list(self._probes(run)), WHOLE_RUNS
        with Session(self.solver, self.lent) as session:
            for start in range(0, len(edits), AT_A_TIME):
                left = edits[start : start + AT_A_TIME]
                for number, probe in enumerate(probes):
                    passing, untried = self._sift(session, probe, left)
                    left = passing + untried * bool(number)
                while left:
                    if not runs_left or self._hangs >= HANGS:
                        return None
                    runs_left -= 1
                    edit, *left = left
                    if (fault := self.fault_after(edit)) is None and self.is_advice(edit):
                        return edit
                    if fault and fault.witness and fault.group and not fault.check.tally:
                        probes.append(_Probe(fault.check, fault.group, fault.witness.case, 20))
                        passing, untried = self._sift(session, probes[-1], left)
                        left = passing + untried
        return None

    def best_that_mends(self, run: Run, edits: list[Edit]) -> Edit | None:
        """If deleting another statement mends it too, the first edit only switches that one off."""
        if (edit := self.first_that_mends(run, edits)) is None:
            return None
        files = self.solver.source.files
        others = [
            one
            for one in edits
            if one.text.strip() in ("", "pass")
            and one[:2] == edit[:2]
            and edit.last < one.first == one.last
            and does_work(line_of(files[one.file], one.first))
        ]
        return self.first_that_mends(run, others) or edit

    def fault_after(self, edit: Edit) -> Verdict | None:
        session = Session(self.solver.with_edits([edit]), self.lent)
        try:
            run = run_task(self.task, self.cases, session, self.seconds, hasty=True)
        except SandboxError:
            raise
        except GraderError:  # a course's check could not cope with what the edit gives
            return Verdict(self.task.checks[0], [])
        for verdict in run.failed:
            failure = verdict.witness and verdict.witness.seen.failure
            self._hangs += bool(failure and failure.fatal)
            return verdict
        return None

    def _probes(self, run: Run) -> Iterator[_Probe]:
        """The smallest failing examples come first, since they leave the fewest edits."""
        for verdict in run.failed:
            if verdict.witness and verdict.group:
                yield _Probe(verdict.check, verdict.group, verdict.smallest or verdict.witness.case)
        failed = {id(one.case) for v in run.failed for one in v.trials if one.finding}
        bulks = sorted(case.bulk for own in self.cases.values() for case in own)
        usual = bulks[len(bulks) // 4] * bool(self.task.hooks)  # a course's cases may all be large
        for check in (check for check in self.task.checks if not check.tally):
            small = [
                _Probe(check, group, case)
                for group in check.groups
                for case in self.cases.get(group.name, ())
                if group.on_timeout is OnTimeout.FAIL
                and case.bulk <= max(SMALL * _scale(case), usual)
            ]
            for wanted in (False, True):
                alike = [probe for probe in small if (id(probe.case) in failed) == wanted]
                yield from alike[:: len(alike) // SIFTING_CASES + 1]

    def _sift(
        self, session: Session, probe: _Probe, edits: list[Edit]
    ) -> tuple[list[Edit], list[Edit]]:
        """The edits that pass the case, and those that no steps were left for.

        Where only a statistic is judged, a right edit may look bad under one seed by chance.
        """
        passing, untried = self._sift_once(session, probe, edits)
        for again in range(1, CHANCES if probe.check.tally and self.task.is_local_search else 0):
            other = probe._replace(case=replace(probe.case, seed=probe.case.seed + again))
            left = [edit for edit in edits if edit not in (*passing, *untried)]
            passing += self._sift_once(session, other, left)[0]
        return [edit for edit in edits if edit in passing], untried

    def _sift_once(
        self, session: Session, probe: _Probe, edits: list[Edit]
    ) -> tuple[list[Edit], list[Edit]]:
        check, group, case, patience = probe
        steps, passing = patience * _plenty(case), []
        while edits and self._hangs < HANGS and self._steps < STEPS:
            some = edits[: min(AT_A_TIME, STEPS // steps // 4 + 1)]
            observed = session.ask_edited(self.task, case, group.watch, self.seconds, some, steps)
            for edit, seen in zip(edits, observed):
                self._steps += seen.counts.get("steps", 0)
                self._hangs += bool(seen.failure and seen.failure.fatal)
                with suppress(GraderError):
                    if trial(self.task, check, group, case, seen).finding is None:
                        passing.append(edit)
            edits = edits[len(observed) :]
        return passing, edits


def _scale(case: Any) -> int:
    """Plain arguments weigh more for their size than a problem does."""
    return 1 if isinstance(case, Case) else 20


def _plenty(case: Any) -> int:
    """Lines and calls that are plenty for a right function on this case."""
    size = case.bulk // _scale(case)
    repairs = case.max_steps * size if isinstance(case, Case) else 0
    return int(min(3000 + 100 * size**2 + 30 * repairs, 300_000))
