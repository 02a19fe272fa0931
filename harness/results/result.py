"""The result record. Every report is a view of it; result.schema.json says what it holds."""

from __future__ import annotations

import json
from collections.abc import Iterator, Sequence
from typing import Any, overload

from harness.assignment.settings import TaskSpec
from harness.common.errors import GraderError
from harness.common.schemas import first_violation
from harness.results.records import (
    CheckResult,
    Notice,
    Place,
    Result,
    Status,
    TaskResult,
)
from harness.sandbox.replies import TIME_KINDS, Failure

FORMAT = 1
NOT_WRITTEN = "is not written yet."
Record = dict[str, Any]  # any part of a result, as it is read from JSON


@overload
def as_points(cents: int) -> float: ...
@overload
def as_points(cents: None) -> None: ...
def as_points(cents: int | None) -> float | None:
    return cents if cents is None else cents // 100 if cents % 100 == 0 else cents / 100


def as_cents(points: float) -> int:
    return round(points * 100)


def check_record(
    check_id: str, title: str, status: Status, headline: str, detail: str = ""
) -> CheckResult:
    """Its points are filled in by task_record."""
    record: CheckResult = {
        "id": check_id,
        "title": title,
        "status": status,
        "message": f"{headline} {detail}".strip(),
        "mistake": None,
        "score": None,
        "max_score": 0,
    }
    return record | {"headline": headline} if detail else record


def location(failure: Failure | None) -> Place:
    if failure is None or not failure.frames:
        return {}
    return {"file": failure.frames[-1].file, "line": failure.frames[-1].line}


def stopped_by_syntax(check: CheckResult, function: str, failure: Failure) -> CheckResult:
    """The error itself is told once, in a notice."""
    place = location(failure)
    at = f" in {place['file']} line {place['line']}" if place else ""
    message = f"{function} could not be run, because of the syntax error{at}."
    record = check_record(check["id"], check["title"], "crashed", message)
    return {**record, **place, "in_notice": True}


def task_record(task_id: str, checks: list[CheckResult], cents: list[int]) -> TaskResult:
    """The task, with each check's points filled in. A grader's error leaves the score open."""
    for check, worth in zip(checks, cents):
        own = worth * (check["status"] == "passed")
        check["score"] = None if check["status"] == "grader_error" else as_points(own)
        check["max_score"] = as_points(worth)
    score = total([check["score"] for check in checks])
    return {"id": task_id, "score": score, "max_score": as_points(sum(cents)), "checks": checks}


def unanswered(spec: TaskSpec, status: Status, message: str) -> TaskResult:
    """The record of a task of which nothing could be run."""
    checks = [check_record(name, title, status, message) for name, title in spec.titles().items()]
    for check in checks[1:]:
        check["blocked"] = True
    return task_record(spec.id, checks, spec.worth())


def unwritten(spec: TaskSpec) -> TaskResult:
    """The record of a task whose function is there, but does nothing."""
    return unanswered(spec, "not_attempted", f"{spec.asked} {NOT_WRITTEN}") | {"unwritten": True}


def is_unwritten(task: TaskResult) -> bool:
    return task.get("unwritten", False)


def is_graders_fault(check: CheckResult) -> bool:
    return check["status"] == "grader_error" and not check.get("pending")


def grader_failed(result: Result) -> bool:
    return any(is_graders_fault(check) for task in result["tasks"] for check in task["checks"])


def total(scores: Sequence[float | None]) -> float | None:
    return None if None in scores else as_points(sum(as_cents(score or 0) for score in scores))


def status_of(failure: Failure) -> Status:
    return "timeout" if failure.kind in TIME_KINDS else "crashed"


def lost_checks(result: Result) -> Iterator[tuple[TaskResult, CheckResult]]:
    """Each task and check that did not pass, less those that only wait for another."""
    for task in result["tasks"]:
        for check in task["checks"]:
            if check["status"] != "passed" and not check.get("blocked"):
                yield task, check


def first_lost(task: TaskResult) -> CheckResult | None:
    """A check that only waits for another comes last."""
    lost = [check for check in task["checks"] if check["status"] != "passed"]
    return min(lost, key=lambda check: bool(check.get("blocked")), default=None)


def place_of(task: TaskResult, check: CheckResult) -> Place:
    """The line to look at: that of the slip, the crash or the guess, or else of the function."""
    return task.get("slip") or (check if "line" in check else task.get("suspect") or task)


def leading_notice(result: Result) -> Notice | None:
    """What a report starts with: why nothing ran, or an error in loading if a point was lost."""
    lost = next(lost_checks(result), None) is not None
    leading = (n for n in result["notices"] if n.get("fatal") or (lost and n.get("trouble")))
    return next(leading, None)


def first_to_fix(result: Result) -> tuple[TaskResult, CheckResult] | None:
    """Written code comes before code to write, a cause before its effect, and then by cost."""

    begun = [t for t in result["tasks"] if t["checks"] and not is_unwritten(t)]

    def rank(lost: tuple[TaskResult, CheckResult]) -> tuple[bool, bool, float]:
        task, check = lost
        affected = (t for t in result["tasks"] if t is task or task["id"] in t.get("fix_first", ()))
        cost = sum(t["max_score"] - (t["score"] or 0) for t in affected)
        if check["status"] == "not_attempted" and "line" not in check:
            # In the handout's order, but first those that written code is waiting for.
            is_needed = any(task["id"] in t.get("fix_first", ()) for t in begun)
            return False, True, -is_needed
        is_hidden = "stand_ins" in task and "caveat" in (check.get("example") or {})  # by helpers
        return bool(task.get("fix_first")) or is_hidden, False, -cost

    untold = (lost for lost in lost_checks(result) if not lost[1].get("in_notice"))
    marked = result.get("marked", {})  # a task that a marker has accepted needs no fix
    untold = (lost for lost in untold if marked.get(lost[0]["id"], -1) < lost[0]["max_score"])
    return min(untold, key=rank, default=None)


def to_json(result: Result, *, validated: bool = True) -> str:
    if validated and (violation := first_violation("result", result)):
        raise GraderError(f"the result does not fit its schema: {violation}")
    return json.dumps(result, indent=1) + "\n"
