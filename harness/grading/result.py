"""The result record. Every report is a view of it; result.schema.json says what it holds."""

from __future__ import annotations

import json
from collections.abc import Iterator
from typing import Any

from harness.common.errors import GraderError
from harness.common.schemas import first_violation
from harness.grading.assignment import TaskSpec
from harness.sandbox.replies import Failure

FORMAT = 1
NOT_WRITTEN = "is not written yet."
Record = dict[str, Any]


def as_points(cents: int | None) -> float | None:
    return cents if cents is None else cents // 100 if cents % 100 == 0 else cents / 100


def as_cents(points: float) -> int:
    return round(points * 100)


def check_record(check_id: str, title: str, status: str, headline: str, detail: str = "") -> Record:
    message = f"{headline} {detail}".strip()
    record = {"id": check_id, "title": title, "status": status, "message": message}
    return record | {"mistake": None} | ({"headline": headline} if detail else {})


def location(failure: Failure | None) -> Record:
    if failure is None or not failure.frames:
        return {}
    return {"file": failure.frames[-1].file, "line": failure.frames[-1].line}


def task_record(task_id: str, checks: list[Record], cents: list[int]) -> Record:
    """The task, with each check's points filled in. A grader's error leaves the score open."""
    earned = 0
    for check, worth in zip(checks, cents):
        own = worth * (check["status"] == "passed")
        check["score"] = None if check["status"] == "grader_error" else as_points(own)
        check["max_score"] = as_points(worth)
        earned += own
    broken = any(check["score"] is None for check in checks)
    score = None if broken else as_points(earned)
    return {"id": task_id, "score": score, "max_score": as_points(sum(cents)), "checks": checks}


def unanswered(spec: TaskSpec, status: str, message: str) -> Record:
    """The record of a task of which nothing could be run."""
    checks = [check_record(name, title, status, message) for name, title in spec.titles().items()]
    for check in checks[1:]:
        check["blocked"] = True
    return task_record(spec.id, checks, spec.worth())


def total(scores: list[float | None]) -> float | None:
    return None if None in scores else as_points(sum(as_cents(score or 0) for score in scores))


def lost_checks(result: Record) -> Iterator[tuple[Record, Record]]:
    """Each task and check that did not pass, less those that only wait for another."""
    for task in result["tasks"]:
        for check in task["checks"]:
            if check["status"] != "passed" and not check.get("blocked"):
                yield task, check


def leading_notice(result: Record) -> Record | None:
    """What a report starts with: why nothing ran, or an error in loading if a point was lost."""
    lost = next(lost_checks(result), None) is not None
    leading = (n for n in result["notices"] if n.get("fatal") or (lost and n.get("trouble")))
    return next(leading, None)


def first_to_fix(result: Record) -> tuple[Record, Record] | None:
    """A fault in written code comes before code to write, and a cause before its effect."""
    return min(
        lost_checks(result),
        key=lambda lost: (bool(lost[0].get("fix_first")), lost[1]["status"] == "not_attempted"),
        default=None,
    )


def to_json(result: Record) -> str:
    if violation := first_violation("result", result):
        raise GraderError(f"the result does not fit its schema: {violation}")
    return json.dumps(result, indent=1) + "\n"
