"""The two ways of grading that are now one, in harness.grading.marking."""

from __future__ import annotations

from dataclasses import replace

from harness.assignment.plan import Plan
from harness.assignment.settings import SOLVER, TaskSpec
from harness.grading.marking import Marker
from harness.grading.work import Work
from harness.intake.submission import Source
from harness.results.records import Notice, TaskResult
from harness.running.asking import Solver
from harness.running.edits import Edit
from harness.running.verdicts import Run


class SolverTasks(Marker):
    def __init__(self, plan: Plan, source: Source) -> None:
        super().__init__(Work(plan, {SOLVER: source}))

    def look(self) -> list[Notice]:
        return self._work.notices()


class UntimedTasks(Marker):
    def __init__(self, plan: Plan, solver: Solver) -> None:
        super().__init__(Work(plan, {SOLVER: solver.written or solver.source}))

    def own_run(self, task_id: str) -> Run:
        return self.runs.own(task_id)

    def slip(self, task_id: str) -> Edit | None:
        return self.mending.slip(task_id)


def program_record(plan: Plan, spec: TaskSpec, source: Source, notices: list[Notice]) -> TaskResult:
    assignment = replace(plan.assignment, tasks=(spec,), left_out=())
    work = Work(replace(plan, assignment=assignment), {spec.file: source})
    record = Marker(work).record(spec)
    notices += work.notices()
    return record
