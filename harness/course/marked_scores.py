"""What one mark makes of one task's score, and when it no longer fits the work."""

from __future__ import annotations

import hashlib

from harness.common.text import points, signed_points
from harness.course.overrides import Entry
from harness.results.records import Result, TaskResult
from harness.results.result import as_cents, as_points, first_lost


def gives_a_score(mark: Entry) -> bool:
    """To a task that a person marks."""
    return "score" in mark or "items" in mark


def score_after(mark: Entry, before: float, top: float) -> float:
    """A mark that was given out of other points keeps its share of them."""
    scale = top / mark["of"] if mark.get("of") else 1
    if "score" in mark:
        return as_points(as_cents(mark["score"] * scale))
    cents = as_cents(before + mark.get("add", 0) * scale)
    cents += sum(as_cents(amount) for amount, _ in mark.get("applied", ()))
    if "of" in mark or "items" in mark:  # a bare `add` may be a bonus
        cents = min(cents, as_cents(max(top, before)))
    return as_points(max(0, cents))


def words_of(mark: Entry) -> str:
    """The reason, and a line for each rubric item."""
    lines = [f"{signed_points(amount)}: {text}" for amount, text in mark.get("applied", ())]
    if lines and mark.get("add"):
        lines.append(f"{signed_points(mark['add'])}: the marker's adjustment")
    return "\n".join([mark.get("reason", "By the rubric."), *lines])


def fault_of(task: TaskResult) -> str:
    """A digest of what is wrong with a task. Empty if nothing is."""
    if first_lost(task) is None:
        return ""
    checks = task["checks"]
    mistakes = sorted({check["mistake"] for check in checks if check["mistake"]})
    outcome = task.get("behavior") or [check["status"] for check in checks]
    return hashlib.sha256(ascii(mistakes or outcome).encode()).hexdigest()[:8]


def has_lapsed(mark: Entry, seen: str, fault: str) -> bool:
    """A group's mark is for a mistake, so it ends when the student no longer makes that."""
    is_other_work = mark.get("seen", seen) != seen
    is_other_fault = is_other_work and mark.get("fault", fault) != fault
    return bool(mark.get("group")) and (not fault or is_other_fault)


def lapsed_marks(result: Result, marks: list[Entry], seen: str) -> list[Entry]:
    tasks = {task["id"]: task for task in result["tasks"] if not task.get("manual")}
    of_groups = (mark for mark in marks if mark.get("group") and mark.get("task") in tasks)
    return [mark for mark in of_groups if has_lapsed(mark, seen, fault_of(tasks[mark["task"]]))]


def misfits(result: Result) -> list[str]:
    """The marks that were given out of other points, or that exceed them."""
    marks, lines = result.get("terms", {}).get("overrides", ()), []
    for task in result["tasks"]:
        score, top = result.get("marked", {}).get(task["id"], task["score"]), task["max_score"]
        then = next((m.get("of", top) for m in reversed(marks) if m.get("task") == task["id"]), top)
        now = f"{points(score)} of {points(top)}"
        if then != top:
            lines.append(f"{task['id']} was marked out of {points(then)}, and is now {now}.")
        elif (score or 0) > top:
            lines.append(f"{task['id']} has {now}.")
    if not lines and (result["score"] or 0) > result["max_score"]:
        lines.append(f"the total is {points(result['score'])} of {points(result['max_score'])}.")
    return lines
