"""Grading the tasks that judge one function each, with follow-through marks."""

from __future__ import annotations

import threading
from collections.abc import Callable, Collection, Sequence
from dataclasses import replace
from typing import NamedTuple, TypeVar, cast

from harness.assignment.plan import Plan
from harness.assignment.settings import TaskSpec
from harness.assignment.solution import StandIns
from harness.checks.data_case import DataCase
from harness.checks.task import Task
from harness.common.errors import did_you_mean
from harness.common.text import printable
from harness.credit import prices as credit
from harness.credit.advice import leaves_code_dead
from harness.credit.parts import Parts, parts_right
from harness.credit.slips import SlipSearch
from harness.feedback.explanation import failed_check
from harness.results.records import (
    CheckResult,
    TaskResult,
)
from harness.results.result import NOT_WRITTEN, check_record, task_record, unanswered
from harness.running.asking import CaseRunner, Session, Solver
from harness.running.edits import Edit, edits_of, slip_record
from harness.running.outlines import Reach, reach_of
from harness.running.verdicts import Run, is_blank, run_task
from harness.sandbox.replies import TIME_KINDS, Failure
from harness.sandbox.speed import slowness

Found = TypeVar("Found")
BLOCKED = "This scores only when the core check passes."
UNTRIED = "All cases of this check are of a kind on which the core check failed."


def not_defined(function: str, solver: Solver, tasks: Collection[str] = ()) -> str:
    others = [printable(name, 60) for name in solver.functions if name not in tasks]
    suggestion = did_you_mean(function, others)
    advice = suggestion and f"{suggestion} Rename it to {function}."
    return f"{solver.source.file} has no function {function}.{advice}"


def check_records(
    run: Run,
    session: CaseRunner,
    seconds: float,
    *,
    may_name: bool,
    outside: Parts | None = None,
    unaided: CaseRunner | None = None,
    code: Sequence[str] | None = None,
) -> list[CheckResult]:
    """A record for each of the task's checks. The session is for shrinking the failures.

    The core's example stays `outside` the classes that earn their share. With stand-ins in the
    session, it should also fail in the `unaided` one, as the student will run it.
    """
    verdicts = {verdict.check.name: verdict for verdict in run.verdicts}
    records: list[CheckResult] = []
    for check in run.task.checks:
        name, verdict = f"{run.task.id}.{check.name}", verdicts.get(check.name)
        if verdict is None:
            record = check_record(name, check.title, "failed", BLOCKED) | {"blocked": True}
        elif verdict.witness is None:
            record = check_record(name, check.title, "passed", "")
        else:
            barred = outside.holds if outside and not records else None
            record = failed_check(
                run.task,
                verdict,
                session,
                seconds,
                may_name=may_name,
                barred=barred,
                own=unaided,
                code=code,
            )
        records.append(record | {"cases": len(verdict.trials)} if verdict else record)
    return records


class _Outcome(NamedTuple):
    """The run that counts."""

    run: Run
    lent: StandIns | None
    fix_first: list[str]


class UntimedTasks:
    """One submission's runs. Each task first runs on the student's own code alone."""

    def __init__(
        self,
        plan: Plan,
        solver: Solver,
        costs_time: Callable[[TaskSpec, Edit], bool] = lambda spec, edit: False,
    ) -> None:
        """`costs_time` says whether an edit loses points in a timed task."""
        self._plan, self._solver, self._costs_time = plan, solver, costs_time
        self._seconds = plan.assignment.limits.seconds_per_call * slowness()
        self._found: dict[tuple[str, str], object] = {}
        # A first run waits for nothing, and all else for those and for a task's helpers, whose
        # table has no cycle. So this cannot jam.
        self._locks: dict[tuple[str, str], threading.RLock] = {}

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

    def reach(self, task_id: str) -> Reach:
        functions = self._plan.assignment.functions
        return self._once("reach", "", lambda: reach_of(self._solver.source, functions))[task_id]

    def slip(self, task_id: str) -> Edit | None:
        """The edit that mends the task, if it fails and there is one."""
        return self._once("slip", task_id, lambda: self._find_slip(task_id))

    def runs_another_algorithm(self, task_id: str) -> bool:
        """Where the core fails, the method shows on the classes of cases that are right."""
        run = (self._parts(task_id) or self._outcome(task_id)).run
        return credit.is_another_algorithm(run) and not self.slip(task_id)

    def hides_its_method(self, task_id: str) -> bool:
        return credit.hides_its_method((self._parts(task_id) or self._outcome(task_id)).run)

    def _parts(self, task_id: str) -> Parts | None:
        def find() -> Parts | None:
            run, lent, _ = self._outcome(task_id)
            if run.verdicts[0].witness is None:
                return None
            cases = self._plan.cases_for_parts(task_id)
            return parts_right(run, cases, Session(self._solver, lent), self._seconds)

        return self._once("parts", task_id, find)

    def _once(self, what: str, task_id: str, find: Callable[[], Found]) -> Found:
        with self._locks.setdefault((what, task_id), threading.RLock()):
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
        search.is_advice = lambda edit: (
            not (leaves_code_dead(run, edit, self._solver, lent) or self._costs(task_id, edit))
        )
        for edit in filter(None, map(self.slip, fix_first)):
            if search.fault_after(edit) is None:
                return edit
        spared = self._plan.assignment.known
        return search.best_that_mends(run, edits_of(self._solver.source, task_id, spared))

    def _costs(self, task_id: str, edit: Edit) -> bool:
        """Whether another task that runs the edited function loses a check by it."""
        for spec in self._plan.assignment.all_tasks:
            function = spec.task().id
            if spec.id == task_id or self._is_missing(function):
                continue
            if not any(span[:2] == edit[:2] for span in self.reach(function).whole):
                continue
            if self._costs_time(spec, edit) if spec.instances else self._breaks(function, edit):
                return True
        return False

    def _breaks(self, task_id: str, edit: Edit) -> bool:
        if not self._plan.cases(task_id) or (before := self.own_run(task_id)).weight == 0:
            return False
        mended = Session(self._solver.with_edits([edit]))
        after = run_task(before.task, self._plan.cases(task_id), mended, self._seconds)
        return after.weight < before.weight

    def _with_credit(self, record: TaskResult) -> TaskResult:
        if (terms := self._plan.assignment.credit) is None:
            return record
        parts = self._credited(record["id"])
        by_parts = credit.for_parts(self._with_faults(record, parts), parts) if parts else record
        if "slip" in record:
            return credit.best(credit.for_slip(record, terms.slip), by_parts)
        if terms.wrong_method is not None and self.runs_another_algorithm(record["id"]):
            is_hidden = self.hides_its_method(record["id"])
            return credit.for_another_algorithm(by_parts, terms.wrong_method, is_hidden)
        return by_parts

    def _credited(self, task_id: str) -> Parts | None:
        terms = self._plan.assignment.credit
        return self._parts(task_id) if terms and terms.parts else None

    def _with_faults(self, record: TaskResult, parts: Parts) -> TaskResult:
        """A check that fails on the classes that are right has a fault of its own to show."""
        own = self._explained(replace(parts.run, verdicts=parts.run.failed), None)
        judged = {verdict.check.name for verdict in parts.run.verdicts}
        checks = []
        for check, old, new in zip(parts.run.task.checks, record["checks"], own):
            if check.name not in judged:
                old = old | {"message": UNTRIED}
            worth: CheckResult = new | {"score": 0, "max_score": old["max_score"]}
            checks.append(old if new.get("blocked") else worth)
        return record | {"checks": checks}

    def _check_records(self, task_id: str) -> list[CheckResult]:
        def find() -> list[CheckResult]:
            return self._explained(self._outcome(task_id).run, self._credited(task_id))

        return self._once("checks", task_id, find)

    def _explained(self, run: Run, outside: Parts | None) -> list[CheckResult]:
        _, lent, fix_first = self._outcome(run.task.id)
        used = self.reach(run.task.id).whole if run.failed else []
        return check_records(
            run,
            Session(self._solver, lent),
            self._seconds,
            may_name=not fix_first,
            outside=outside,
            unaided=Session(self._solver) if lent else None,
            code=[span.text(self._solver.source) for span in used],
        )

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
        core = self.own_run(task_id).verdicts[0]
        if task_id in self._solver.empty:
            return core.witness is not None
        return all(is_blank(task_id, trial.seen.failure) for trial in core.trials)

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
