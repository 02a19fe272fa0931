"""Looking for the slip in each task that fails, with the whole submission in view."""

from __future__ import annotations

from collections.abc import Callable

from harness.assignment.settings import TaskSpec
from harness.common.errors import GraderError, SandboxError
from harness.credit.advice import leaves_code_dead
from harness.credit.slips import SlipSearch
from harness.grading.follow_through import Runs
from harness.grading.work import Work
from harness.results.records import TaskResult
from harness.results.result import as_cents
from harness.running.edits import Edit, edits_of
from harness.running.timed import timed_record
from harness.running.verdicts import run_task


class Mending:
    def __init__(self, work: Work, runs: Runs, explain: Callable[[str], object]) -> None:
        """`explain` finds a task's smallest examples, with which its edits are sifted."""
        self._work, self._plan, self._runs, self._explain = work, work.plan, runs, explain

    def slip(self, task_id: str) -> Edit | None:
        """The edit that mends the task, if it fails and there is one."""
        return self._work.once(("slip", task_id), lambda: self._find(task_id))

    def timed(self, spec: TaskSpec, *edits: Edit) -> TaskResult:
        def run() -> TaskResult:
            return timed_record(self._plan, spec, self._work.session(spec.asked, edits))

        return self._work.once(("timed", spec.id, edits), run).copy()

    def _find(self, task_id: str) -> Edit | None:
        work, runs = self._work, self._runs
        if not self._plan.finds_slips or not work.has(task_id) or runs.is_blank(task_id):
            return None
        run, lent, fix_first = runs.outcome(task_id)
        if not run.failed or run.task.command:
            return None
        self._explain(task_id)
        solver = work.solver(task_id)
        search = SlipSearch(
            run.task, self._plan.cases(task_id), solver, lent, work.seconds(task_id)
        )
        search.is_advice = lambda edit: (
            not (leaves_code_dead(run, edit, solver, lent) or self._costs(task_id, edit))
        )
        for edit in filter(None, map(self.slip, fix_first)):
            if search.fault_after(edit) is None:
                return edit
        edits = edits_of(solver.source, work.reference(task_id), work.references())
        return search.best_that_mends(run, edits)

    def _costs(self, task_id: str, edit: Edit) -> bool:
        """Whether another task that runs the edited function loses a point by it."""
        return any(
            self._costs_time(spec, edit) if spec.instances else self._breaks(spec.id, edit)
            for spec in self._plan.assignment.all_tasks
            if spec.id != task_id and self._work.has(spec.asked)
            if any(span[:2] == edit[:2] for span in self._work.reach(spec.asked).whole)
        )

    def _costs_time(self, spec: TaskSpec, edit: Edit) -> bool:
        if any(instance.budget is None for instance in spec.instances):
            return False
        after = self.timed(spec, edit)["score"] or 0
        return as_cents(after) < spec.cents and after < (self.timed(spec)["score"] or 0)

    def _breaks(self, task_id: str, edit: Edit) -> bool:
        cases, work = self._plan.cases(task_id), self._work
        try:
            if not cases or (before := self._runs.own(task_id)).weight == 0:
                return False
            after = run_task(
                before.task, cases, work.session(task_id, [edit]), work.seconds(task_id)
            )
        except SandboxError:
            raise
        except GraderError:  # that task's own record tells of it
            return False
        return after.weight < before.weight
