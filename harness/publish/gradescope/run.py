"""Grading one submission inside Gradescope. Usage: python -m ...gradescope.run /autograder"""

from __future__ import annotations

import json
import sys
import time
from dataclasses import replace
from datetime import datetime
from pathlib import Path

from harness.assignment.loading import find_assignment, load_assignment
from harness.assignment.plan import make_plan
from harness.assignment.settings import DEFAULT, Assignment
from harness.common.files import write_atomically
from harness.common.moments import parse_moment
from harness.course.adjustments import Adjustments, adjusted
from harness.grading.grader import grade_submission, result_record
from harness.intake.handins import Handin
from harness.intake.reading import submission_at
from harness.report.plain_text import amount_text, check_text, notice_text, task_remarks
from harness.results.records import (
    CheckResult,
    Result,
    TaskResult,
    Terms,
)
from harness.results.result import Record, grader_failed, is_graders_fault, unanswered

UNFINISHED = "The autograder was stopped before it finished. Your code is not the cause."
NOT_REACHED = "The autograder ran out of time before this task. Look for very slow code above."


def main(root: Path) -> int:
    start = time.monotonic()
    plan = make_plan(load_assignment(find_assignment(DEFAULT)))
    terms = _terms(plan.assignment, root / "submission_metadata.json")
    done: list[TaskResult] = []

    def write(name: str, content: Record) -> None:
        content["execution_time"] = round(time.monotonic() - start)
        write_atomically(root / "results" / name, json.dumps(content, indent=1))

    def write_so_far(*tasks: TaskResult) -> None:
        """run_autograder makes this the result if it stops the run for time, and only then."""
        done.extend(tasks)
        write(
            "so-far.json",
            _results(plan.assignment, adjusted(result_record(plan, "", done, []), terms)),
        )

    write("results.json", _no_score(UNFINISHED))
    write_so_far()
    submission = submission_at(root / "submission", plan.assignment)
    result = grade_submission(replace(plan, shows_edits=False), submission, on_task=write_so_far)
    write("results.json", _results(plan.assignment, adjusted(result, terms)))
    (root / "results" / "so-far.json").unlink()
    return 3 if grader_failed(result) else 0


def _terms(assignment: Assignment, path: Path) -> Terms:
    metadata = json.loads(path.read_bytes()) if path.is_file() else {}
    created = metadata.get("created_at")
    users = [user.get(key) for user in metadata.get("users", ()) for key in ("sid", "email")]
    moment = parse_moment(created) if created and assignment.late else None
    aliases = tuple(str(user) for user in users if user)
    due = _extension(metadata) if moment else None
    return Adjustments(assignment).terms(Handin("", time=moment, aliases=aliases, due=due))


def _extension(metadata: Record) -> datetime | None:
    """The latest due date of a submitter, among those that are not simply everybody's."""

    def due(owner: Record) -> datetime | None:
        text = (owner.get("assignment") or {}).get("due_date")
        return parse_moment(text) if text else None

    own = set(map(due, metadata.get("users", ()))) - {due(metadata)}
    return max(filter(None, own), default=None)


def _no_score(cause: str) -> Record:
    """Without a score, Gradescope shows a failed autograder, and not a student's zero."""
    return {"output": f"{cause} Please tell your instructor.", "output_format": "text"}


def _results(assignment: Assignment, result: Result) -> Record:
    tasks = {task["id"]: task for task in result["tasks"]}
    if result["score"] is None and not grader_failed(result):
        causes = (notice_text(notice) for notice in result["notices"] if notice.get("pending"))
        output = "\n\n".join(["This submission has no score. That is not a zero.", *causes])
        return {"output": output, "output_format": "text"}
    if result["score"] is None:
        checks = [check for task in tasks.values() for check in task["checks"]]
        return _no_score(next(filter(is_graders_fault, checks))["message"])
    tests = []
    for number, spec in enumerate(assignment.tasks, start=1):
        task = tasks.get(spec.id) or unanswered(spec, "not_attempted", NOT_REACHED)
        for part, check in enumerate(task["checks"], start=1):
            tests.append(
                {
                    "name": f"{spec.id}: {check['title']}",
                    "number": f"{number}.{part}",
                    "score": check["score"],
                    "max_score": check["max_score"],
                    "status": "passed" if _earned_all(check) else "failed",
                    "output": _output(task, check),
                    "output_format": "text",
                    "visibility": spec.visibility,
                }
            )
    tests += [
        {"name": f"{task.id}: graded by hand", "output": task.notice(), "output_format": "text"}
        for task in assignment.manual
    ]
    lines = [notice_text(notice) for notice in result["notices"]]
    # The size of a penalty would give away the score of hidden tasks.
    shown = all(spec.visibility == "visible" for spec in assignment.tasks)
    lines += [amount_text(c) * shown + c["text"] for c in result["adjustments"]]
    output = "\n\n".join(lines)
    return {"score": result["score"], "output": output, "output_format": "text", "tests": tests}


def _earned_all(check: CheckResult) -> bool:
    return check["status"] == "passed" and check["score"] == check["max_score"]


def _output(task: TaskResult, check: CheckResult) -> str:
    return "\n".join(task_remarks(task)) if check["status"] == "passed" else check_text(task, check)


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1])))
