"""Each check as a pytest test. The kit's test file is a few lines around this."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache
from pathlib import Path

import pytest

from harness.assignment.loading import find_assignment, load_assignment
from harness.assignment.plan import make_plan
from harness.common.errors import GraderError
from harness.common.progress import usable_cores
from harness.common.text import for_console
from harness.grading.grader import grade_submission
from harness.intake.reading import submission_at
from harness.report.plain_text import check_text, first_failure_text
from harness.results.records import (
    Result,
)


def checks_as_tests(folder: Path) -> Callable[..., None]:
    """A test function for the submission in this folder, with a parameter for each check."""
    assignment = load_assignment(find_assignment(None))
    ids = [check_id for spec in assignment.tasks for check_id in spec.titles()]

    @cache
    def graded(tasks: tuple[str, ...]) -> Result:
        plan = make_plan(assignment.only(tasks))
        return grade_submission(
            plan,
            submission_at(folder, assignment),
            jobs=usable_cores(),
        )

    @pytest.mark.parametrize("check", ids)
    def test(check: str, request: pytest.FixtureRequest) -> None:
        # One grading serves all the selected tests, and runs no task that none of them needs.
        calls = [getattr(item, "callspec", None) for item in request.session.items]
        selected = {str(call.params.get("check")) for call in calls if call} & set(ids)
        result = graded(tuple(sorted({name.partition(".")[0] for name in selected})))
        task, own = next((t, c) for t in result["tasks"] for c in t["checks"] if c["id"] == check)
        if own["status"] == "grader_error" and not own.get("pending"):
            raise GraderError(own["message"])
        if own["status"] != "passed":
            fatal = any(notice.get("fatal") for notice in result["notices"])
            text = (
                first_failure_text(result)
                if fatal or own.get("in_notice")
                else check_text(task, own)
            )
            pytest.fail(for_console(text), pytrace=False)

    return test
