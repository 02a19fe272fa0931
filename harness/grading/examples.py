"""One task of one submission, for `replay` and `debug`: its failing example, or some other case."""

from __future__ import annotations

from dataclasses import replace

from harness.assignment.plan import Plan
from harness.checks.case import Case
from harness.checks.data_case import AnyCase
from harness.checks.task import Kind
from harness.common.errors import GraderError, InputError
from harness.grading.marking import Marker
from harness.grading.work import Work
from harness.intake.submission import Submission
from harness.results.records import CheckResult
from harness.results.result import NOT_WRITTEN
from harness.running.asking import CaseRunner

SHOWN_VARIABLES = 7  # enough for a search to go wrong, and few enough to follow


class OneTask:
    """A timed task stands for the task whose function it runs."""

    def __init__(self, plan: Plan, submission: Submission, task_id: str) -> None:
        spec = plan.assignment.only((task_id,)).tasks[0]
        if spec.kind is Kind.TIMED:
            spec = next((one for one in plan.assignment.all_tasks if one.id == spec.asked), spec)
        self._spec, self._plan = spec, replace(plan, finds_slips=False)
        self._work = Work(self._plan, submission.sources)
        if missing := self._work.unanswered(spec):
            raise InputError(missing["checks"][0]["message"])
        self.task, self.solver = self._work.task(spec.asked), self._work.solver(spec.asked)

    def session(self) -> CaseRunner:
        """On the submission's own code alone."""
        return self._work.session(self.task.id)

    def failed_check(self) -> CheckResult | None:
        """The first that has an example, or else the first."""
        if self._spec.kind is Kind.TIMED:
            return None
        checks = Marker(self._work).record(self._spec)["checks"]
        if checks[0]["status"] == "grader_error":
            raise GraderError(checks[0]["message"])
        if checks[0]["status"] == "not_attempted":
            raise InputError(f"{self.task.id} {NOT_WRITTEN}")
        lost = [one for one in checks if one["status"] != "passed" and not one.get("blocked")]
        return min(lost, key=lambda check: not check.get("example"), default=None)

    def cases(self) -> list[AnyCase]:
        """The checks' own, the largest of those that are easy to follow first."""
        cases: list[AnyCase] = [c for g in self._plan.cases(self.task.id).values() for c in g]

        def rank(case: AnyCase) -> tuple[bool, int]:
            is_large = (
                case.bulk > 5 * SHOWN_VARIABLES if isinstance(case, Case) else case.bulk > 900
            )
            is_large |= isinstance(case, Case) and case.problem.size > SHOWN_VARIABLES
            return is_large, case.bulk if is_large else -case.bulk

        return sorted(cases, key=rank)
