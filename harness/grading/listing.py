"""The student's own function, to be shown beside what went wrong in it."""

from __future__ import annotations

from harness.common.text import printable
from harness.grading.definitions import TOP_LEVEL
from harness.grading.records import Code, TaskResult
from harness.grading.result import first_lost, place_of
from harness.grading.submission import Source

MAX_LINES = 60
MAX_COLUMNS = 200


def with_code(record: TaskResult, source: Source) -> TaskResult:
    """With the definition that holds the slip, or else the crash, or else the task's function."""
    lost = first_lost(record)
    if lost is None or lost["status"] == "not_attempted":
        return record
    place = place_of(record, lost)
    if place.get("file") not in source.files:
        return record
    lines = source.files[place["file"]].split("\n")
    at = min(max(place["line"], 1), len(lines)) - 1
    first = next((n for n in range(at, -1, -1) if TOP_LEVEL.match(lines[n])), 0)
    end = next((n for n in range(at + 1, len(lines)) if TOP_LEVEL.match(lines[n])), len(lines))
    while end > at + 1 and lines[end - 1].rstrip()[:1] in ("", "#"):
        end -= 1  # a comment in the margin belongs to what follows
    first = max(first, at - MAX_LINES * 2 // 3)
    shown = [printable(line.expandtabs(4), MAX_COLUMNS) for line in lines[first:end][:MAX_LINES]]
    code: Code = {"file": place["file"], "line": first + 1, "text": "\n".join(shown).rstrip()}
    if place is not record:
        code["marked"] = at - first + 1
    return record | {"code": code}
