"""What `programs = true` adds to a whole program's record: its repairs, slips and method."""

from __future__ import annotations

from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from harness.assignment.settings import Credit, TaskSpec
from harness.common.text import listing, points
from harness.credit import open_gate, prices
from harness.credit.method_graphs import PLAIN, Suspicion
from harness.credit.program_lines import LineSearch
from harness.credit.program_method import Runner, suspicion
from harness.credit.repairs import Repairs, Version
from harness.grading.work import Work
from harness.results.records import CheckResult, TaskResult
from harness.results.result import check_record, task_record
from harness.running.edits import edited, slip_records
from harness.running.programs import ProgramSession
from harness.running.timed import timed_checks
from harness.running.verdicts import Run, run_task
from harness.sandbox.replies import Failure


class _Graded(NamedTuple):
    version: Version
    run: Run
    record: TaskResult


class ProgramCredit:
    def __init__(self, work: Work, spec: TaskSpec, terms: Credit) -> None:
        self._work, self._plan, self._spec, self._terms = work, work.plan, spec, terms
        self._task, self._seconds = work.task(spec.id), work.seconds(spec.id)
        self._cases, self._most = work.plan.cases(spec.id), terms.max_slips or 1
        self._repairs = Repairs(self._task, self._opened, self._seconds, work.plan.shows_edits)

    def priced(self, record: TaskResult, run: Run) -> TaskResult:
        """`record` and `run` are those of the program as it was handed in."""
        own = _Graded(Version(self._work.source(self._task.file)), run, record)
        stages = self._stages(own) if self._terms.slip and self._plan.finds_slips else [own]
        record = self._with_slips(stages) if stages[1:] else record
        if not record["score"] or (found := self._suspicion(stages[-1].version)) is None:
            return record
        if not found.is_sure or self._terms.wrong_method is None:
            return record | {"doubt": found.evidence}
        capped = prices.for_another_algorithm(record, self._terms.wrong_method)
        if capped is record:
            return record
        return capped | {"credit": f"{capped['credit']} {found.evidence}"}

    def _stages(self, own: _Graded) -> list[_Graded]:
        """The program, and each version that scores more than the one before."""
        stages, latest = [own], own
        if named := self._repairs.of_name(own.version):
            stages = [
                own._replace(record=_unrun(own.record)),
                latest := own._replace(version=named),
            ]
            stages = stages if own.record["score"] else stages[:1]
        for repair in (
            self._language,
            self._syntax,
            self._start,
            self._output,
            self._silence,
            self._lines,
            self._silence,
        ):
            if len(latest.version.slips) >= self._most or not latest.run.failed:
                break
            if (version := repair(latest)) is None or len(version.slips) > self._most:
                continue
            after = self._graded(version)
            if (after.record["score"] or 0) > (stages[-1].record["score"] or 0):
                stages.append(latest := after)
            elif repair in (self._language, self._syntax, self._start):
                latest = after  # it lets the program start, and the next fault show
        return stages

    def _language(self, latest: _Graded) -> Version | None:
        return self._repairs.of_language(latest.version, self._failures(latest))

    def _syntax(self, latest: _Graded) -> Version | None:
        return self._repairs.of_syntax(latest.version, self._failures(latest))

    def _start(self, latest: _Graded) -> Version | None:
        return self._repairs.of_start(latest.version, latest.run)

    def _output(self, latest: _Graded) -> Version | None:
        return self._repairs.of_output(latest.version, latest.run)

    def _silence(self, latest: _Graded) -> Version | None:
        return self._repairs.of_silence(latest.version, latest.run)

    def _failures(self, latest: _Graded) -> list[Failure]:
        seen = (trial.seen.failure for verdict in latest.run.failed for trial in verdict.trials)
        return list(dict.fromkeys(filter(None, seen)))

    def _lines(self, latest: _Graded) -> Version | None:
        """The search that functions get. It is for the core, and for a repair that never runs."""
        version, verdict = latest.version, latest.run.failed[0]
        if verdict is not latest.run.verdicts[0]:
            found = self._suspicion(version)
            if not (found and found.is_sure and verdict.check.tally):
                return None
        solver = replace(self._work.solver(self._task.id), source=version.source)
        search = LineSearch(
            self._task.with_only(verdict.check),
            verdict,
            lambda source: self._opened(version._replace(source=source)),
        )
        edits = search.edits(solver, self._cases, self._seconds, self._most - len(version.slips))
        if not edits:
            return None
        slips = slip_records(edits, version.source, self._plan.shows_edits)
        return Version(edited(version.source, edits), version.leniency, (*version.slips, *slips))

    def _graded(self, version: Version) -> _Graded:
        """By the same rules as the program itself, but with no search for small examples."""
        spec, session = self._spec, self._opened(version)
        how = self._cases, session, self._seconds
        run, parts = run_task(self._task, *how), None
        if self._terms.parts and run.verdicts[0].witness:
            run = open_gate.past_hangs(run, *how)
            parts = open_gate.classes_right(run, *how)
            run = open_gate.past_the_core(run, *how) if parts else run
        passed = {f"{spec.id}.{v.check.name}" for v in run.verdicts if v.witness is None}
        checks = [
            check_record(name, title, "passed" if name in passed else "failed", "")
            for name, title in spec.titles().items()
        ]
        if parts or run.verdicts[0].witness is None:
            checks[len(self._task.checks) :] = timed_checks(self._plan, spec, session, go_on=True)
        record = task_record(spec.id, checks, spec.worth())
        return _Graded(version, run, open_gate.with_parts(record, run, parts) if parts else record)

    def _with_slips(self, stages: list[_Graded]) -> TaskResult:
        """A point that needs several repairs has the share applied once for each."""
        last = stages[-1]
        record, slips = last.record, list(last.version.slips)
        for before, after in reversed(list(pairwise(stages))):
            count = len(after.version.slips) - len(before.version.slips)
            record = prices.for_slip(before.record, self._terms.slip**count, record, count)
        lost = [c["title"] for c in last.record["checks"] if c["score"] != c["max_score"]]
        then = points(last.record["score"])
        outcome = f"it would get {then}, and still lose points on {listing(lost)}"
        has = f"{len(slips)} small bugs. With them" if slips[1:] else "one small bug. With that"
        text = (
            f"It has {has} fixed {outcome if lost else 'it passes everything'}, so you get "
            f"{points(record['score'])} of {points(record['max_score'])}."
        )
        record |= {"slip": slips[0], "slips": slips, "credit": text, "credit_for": "slip"}
        record["checks"] = list(map(_without_remedy, record["checks"]))
        passed = [check["title"] for check in last.record["checks"] if check["title"] not in lost]
        return record | {"mends": passed} if lost else record

    def _suspicion(self, version: Version) -> Suspicion | None:
        def plain() -> Runner | None:
            """With the same repairs, if it is the same file."""
            if all(
                spec.id != PLAIN for spec in self._plan.assignment.all_tasks
            ) or not self._work.has(PLAIN):
                return None
            task = self._work.task(PLAIN)
            is_same = task.file == self._task.file
            own = version if is_same else Version(self._work.source(task.file))
            command = self._task.command, own.leniency.command
            if own.leniency.command:  # the same change to its own arguments
                words = dict(zip(command[0], task.command))
                leniency = replace(own.leniency, command=tuple(words.get(w, w) for w in command[1]))
                own = own._replace(leniency=leniency)
            return task, self._opened(own)

        return suspicion((self._task, self._opened(version)), plain)

    def _opened(self, version: Version) -> ProgramSession:
        assignment, memory = self._plan.assignment, self._work.program_runs
        return ProgramSession(version.source, assignment, leniency=version.leniency, memory=memory)


def _unrun(record: TaskResult) -> TaskResult:
    """Under its own name, a program would have earned nothing."""
    message = "It passes this test when the file has the right name."
    checks: list[CheckResult] = [
        check | {"status": "failed", "message": message, "blocked": place > 0, "score": 0}
        if check["status"] == "passed"
        else check | {"score": 0}
        for place, check in enumerate(record["checks"])
    ]
    return record | {"score": 0, "checks": checks}


def _without_remedy(check: CheckResult) -> CheckResult:
    check = check.copy()
    check.pop("remedy", None)
    return check
