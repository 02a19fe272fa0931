"""Grading the tasks that judge one function each, with follow-through marks."""

from __future__ import annotations

import threading
from collections.abc import Callable, Collection
from dataclasses import replace
from itertools import zip_longest
from typing import NamedTuple, TypeVar, cast

from harness.checks.data_case import DataCase
from harness.checks.task import Task
from harness.common.errors import did_you_mean
from harness.common.text import printable
from harness.grading import credit
from harness.grading.asking import CaseRunner, Session, Solver
from harness.grading.assignment import TaskSpec
from harness.grading.edits import Edit, edits_of, slip_record
from harness.grading.feedback import failed_check
from harness.grading.parts import Parts, parts_right
from harness.grading.plan import Plan
from harness.grading.records import (
    CheckResult,
    TaskResult,
)
from harness.grading.result import NOT_WRITTEN, check_record, task_record, unanswered
from harness.grading.slips import SlipSearch
from harness.grading.stand_ins import StandIns
from harness.grading.verdicts import Run, run_task
from harness.sandbox.replies import TIME_KINDS, Failure
from harness.sandbox.speed import slowness

Found = TypeVar("Found")
BLOCKED = "This scores only when the core check passes."


def is_blank(function: str, failure: Failure | None) -> bool:
    """Whether the function itself, and not one that it calls, is still the template's stub."""
    if failure is None or failure.kind != "blank":
        return False
    return all(frame.function == function for frame in failure.frames[-1:])


def not_defined(function: str, solver: Solver, tasks: Collection[str] = ()) -> str:
    others = [printable(name, 60) for name in solver.functions if name not in tasks]
    suggestion = did_you_mean(function, others)
    advice = suggestion and f"{suggestion} Rename it to {function}."
    return f"{solver.source.file} has no function {function}.{advice}"


def check_records(
    run: Run, session: CaseRunner, seconds: float, *, may_name: bool
) -> list[CheckResult]:
    """A record for each of the task's checks. The session is for shrinking the failures."""
    records = []
    for check, verdict in zip_longest(run.task.checks, run.verdicts):
        name = f"{run.task.id}.{check.name}"
        if verdict is None:
            record = check_record(name, check.title, "failed", BLOCKED) | {"blocked": True}
        elif verdict.witness is None:
            record = check_record(name, check.title, "passed", "")
        else:
            record = failed_check(run.task, verdict, session, seconds, may_name=may_name)
        records.append(record | {"cases": len(verdict.trials)} if verdict else record)
    return records


class _Outcome(NamedTuple):
    """The run that counts."""

    run: Run
    lent: StandIns | None
    fix_first: list[str]


class UntimedTasks:
    """One submission's runs. Each task first runs on the student's own code alone."""

    def __init__(self, plan: Plan, solver: Solver) -> None:
        self._plan, self._solver = plan, solver
        self._seconds = plan.assignment.limits.seconds_per_call * slowness()
        self._found: dict[tuple[str, str], object] = {}
        # A task waits only for its helpers, and their table has no cycle, so this cannot jam.
        self._locks = {task_id: threading.RLock() for task_id in plan.assignment.known}

    def own_run(self, task_id: str) -> Run:
        return self._once("run", task_id, lambda: self._run(task_id, None))

    def record(self, spec: TaskSpec) -> TaskResult:
        if self._is_blank(spec.id):
            return unanswered(spec, "not_attempted", f"{spec.id} {NOT_WRITTEN}")
        run, _, fix_first = self._outcome(spec.id)
        record = task_record(spec.id, self._check_records(spec.id), spec.worth())
        if run.stand_ins_called:
            record["stand_ins"] = sorted(run.stand_ins_called)
        if fix_first:
            record["fix_first"] = fix_first
        if run.output:
            record["output"] = run.output
        if not run.failed:
            return record
        record["behavior"] = run.behavior()
        if edit := self.slip(spec.id):
            record["slip"] = slip_record(edit, self._solver.source, self._plan.shows_edits)
        return self._with_credit(record)

    def slip(self, task_id: str) -> Edit | None:
        """The edit that mends the task, if it fails and there is one."""
        return self._once("slip", task_id, lambda: self._find_slip(task_id))

    def runs_another_algorithm(self, task_id: str) -> bool:
        """Where the core fails, the method shows on the classes of cases that are right."""
        run = (self._parts(task_id) or self._outcome(task_id)).run
        return credit.is_another_algorithm(run) and not self.slip(task_id)

    def _parts(self, task_id: str) -> Parts | None:
        def find() -> Parts | None:
            run, lent, _ = self._outcome(task_id)
            session = Session(self._solver, lent)
            return parts_right(run, self._plan.cases(task_id), session, self._seconds)

        return self._once("parts", task_id, find)

    def _once(self, what: str, task_id: str, find: Callable[[], Found]) -> Found:
        with self._locks[task_id]:
            if (what, task_id) not in self._found:
                self._found[what, task_id] = find()
            return cast("Found", self._found[what, task_id])

    def _find_slip(self, task_id: str) -> Edit | None:
        if not self._plan.finds_slips or self._is_missing(task_id) or self._is_blank(task_id):
            return None
        run, lent, fix_first = self._outcome(task_id)
        if not run.failed:
            return None
        self._check_records(task_id)  # which finds the smallest examples
        search = SlipSearch(run.task, self._plan.cases(task_id), self._solver, lent, self._seconds)
        for edit in filter(None, map(self.slip, fix_first)):
            if search.fault_after(edit) is None:
                return edit
        spared = self._plan.assignment.known
        return search.first_that_mends(run, edits_of(self._solver.source, task_id, spared))

    def _with_credit(self, record: TaskResult) -> TaskResult:
        if (terms := self._plan.assignment.credit) is None:
            return record
        parts = self._parts(record["id"]) if terms.parts else None
        by_parts = credit.for_parts(record, parts) if parts else record
        if "slip" in record:
            return credit.best(credit.for_slip(record, terms.slip), by_parts)
        if terms.wrong_method is not None and self.runs_another_algorithm(record["id"]):
            return credit.for_another_algorithm(by_parts, terms.wrong_method)
        return by_parts

    def _check_records(self, task_id: str) -> list[CheckResult]:
        def find() -> list[CheckResult]:
            run, lent, fix_first = self._outcome(task_id)
            session = Session(self._solver, lent)
            return check_records(run, session, self._seconds, may_name=not fix_first)

        return self._once("checks", task_id, find)

    def _outcome(self, task_id: str) -> _Outcome:
        return self._once("outcome", task_id, lambda: self._follow_through(self.own_run(task_id)))

    def _follow_through(self, run: Run) -> _Outcome:
        if not run.failed or self._is_blank(run.task.id):
            return _Outcome(run, None, [])
        suspects = self._faulty_helpers(run.task)
        if (lent := self._stand_ins(run, suspects)) is None:
            return _Outcome(run, None, suspects)
        aided = self._run(run.task.id, lent)
        if any(isinstance(v.witness and v.witness.case, DataCase) for v in aided.failed):
            return _Outcome(run, None, suspects)  # a course's check may quote what was returned
        if aided.stand_ins_called and aided.weight >= run.weight:
            return _Outcome(aided, lent, [])
        # Its faults are its own if it never called a helper, or needs them to be as they are.
        return _Outcome(run, None, [])

    def _faulty_helpers(self, task: Task) -> list[str]:
        """The task's helpers that fail their own task, and that the code mentions somewhere."""
        code = "\n".join(self._solver.source.files.values())
        used = [name for name in task.helpers if code.count(name) > code.count(f"def {name}(")]
        return [name for name in used if self._is_missing(name) or self._outcome(name).run.failed]

    def _run(self, task_id: str, lent: StandIns | None) -> Run:
        task = self._plan.assignment.task(task_id)
        session = Session(self._solver, lent)
        return run_task(task, self._plan.cases(task_id), session, self._seconds)

    def _is_missing(self, task_id: str) -> bool:
        return task_id not in self._solver.functions

    def _is_blank(self, task_id: str) -> bool:
        trials = self.own_run(task_id).verdicts[0].trials
        return all(is_blank(task_id, trial.seen.failure) for trial in trials)

    def _stand_ins(self, run: Run, suspects: list[str]) -> StandIns | None:
        if run.task.needs_written_helpers:
            suspects = [n for n in suspects if not self._is_missing(n) and not self._is_blank(n)]
        lends = self._plan.solution and self._plan.assignment.follow_through
        if not lends or not suspects or self._hangs_by_itself(run, suspects):
            return None
        lent = self._plan.stand_ins(tuple(suspects))
        failures = (trial.seen.failure for verdict in run.verdicts for trial in verdict.trials)
        heard = {failure.message for failure in (*failures, *self._solver.troubles) if failure}
        return replace(lent, heard=frozenset(heard)) if lent.names else None

    def _hangs_by_itself(self, run: Run, suspects: list[str]) -> bool:
        """If the helpers' only fault is to hang, a hang outside of them is not their doing."""
        own = _hang(run)
        return (
            own is not None
            and bool(own.frames)
            and not any(frame.function in suspects for frame in own.frames)
            and all(not self._is_missing(n) and _hang(self.own_run(n)) for n in suspects)
        )


def _hang(run: Run) -> Failure | None:
    """The time-out on which the core check ended, if nothing went wrong before it."""
    witness = run.verdicts[0].witness
    failure = witness and witness.seen.failure
    return failure if failure and failure.kind in TIME_KINDS else None
