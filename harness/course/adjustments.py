"""What the instructor decides on top of the checks: late penalties and manual overrides.

These never touch the tasks' own scores, so they can be applied again to a stored result.
An override's command is the exception: its task is graded with it.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from datetime import datetime
from typing import Any

from harness.assignment.settings import Assignment, parse_command
from harness.checks.task import Kind
from harness.common.errors import InputError
from harness.common.text import points, printable
from harness.common.toml_files import read_toml
from harness.course.lateness import LatePolicy
from harness.intake.handins import Handin
from harness.results.records import (
    Adjustment,
    Paper,
    Result,
    TaskResult,
    Terms,
)
from harness.results.result import as_cents, as_points, total

UNKNOWN_LATENESS = "Lateness unknown, so not penalized"
UNUSED = "Overrides, extensions and times that match nothing"
OVERTAKEN = "Extensions that end before the deadline, and were ignored"


class Adjustments:
    def __init__(self, assignment: Assignment) -> None:
        self._assignment = assignment
        self._late = LatePolicy(assignment.late, assignment.path) if assignment.late else None
        self._overrides = read_overrides(assignment)
        self._numbers: dict[str, list[int]] = {}  # of each id's overrides
        for number, entry in enumerate(self._overrides):
            self._numbers.setdefault(entry["id"], []).append(number)

    def terms(self, handin: Handin) -> Terms:
        """All that concerns one student, as plain data. It is stored with the result."""
        students = [handin.id, *handin.aliases]
        terms: Terms = {"name": printable(handin.name, 200)}
        terms["overrides"] = [
            {key: value for key, value in self._overrides[number].items() if key != "id"}
            for number in sorted({n for one in students for n in self._numbers.get(one, ())})
        ]
        if self._late and (time := self._time(handin)):
            terms["late"] = list(self._late.penalty(students, time, handin.due) or ())
        return terms

    def remarks(self, handins: list[Handin]) -> Iterator[tuple[str, str]]:
        """What the instructor should know, each line with its heading."""
        for handin in handins:
            if self._time(handin) is None and handin.marked_late:
                yield UNKNOWN_LATENESS, f"{handin.id}: marked late, but the download has no time."
            elif self._time(handin) is None and self._late and handin.marked_late is None:
                yield UNKNOWN_LATENESS, f"{handin.id}: the download has no time."
        for student in self._late.overtaken() if self._late else ():
            yield OVERTAKEN, f"{student}: give a later date, or remove the extension."
        known = {name for handin in handins for name in (handin.id, *handin.aliases)}
        tasks = self._assignment.worth
        for entry in self._overrides:
            if entry["id"] not in known:
                yield UNUSED, f"The override for {entry['id']}: there is no such submission."
            elif "task" in entry and entry["task"] not in tasks:
                yield UNUSED, f"The override for {entry['id']}: {entry['task']} was not graded."
        listed = (
            {"extension": self._late.extensions, "time": self._late.times} if self._late else {}
        )
        for what, students in listed.items():
            for student in students.keys() - known:
                yield UNUSED, f"The {what} for {student}: there is no such submission."

    def _time(self, handin: Handin) -> datetime | None:
        given = self._late.times if self._late else {}
        return next((given[n] for n in (handin.id, *handin.aliases) if n in given), handin.time)


def commands_in(terms: Terms) -> dict[str, tuple[str, ...]]:
    """By task, the commands that one student has in place of the assignment's."""
    entries = (entry for entry in terms["overrides"] if "command" in entry)
    return {entry["task"]: parse_command("command", entry["command"]) for entry in entries}


def adjusted(result: Result, terms: Terms) -> Result:
    """In this order: overrides of a task, the late penalty, overrides of the total."""
    changes: list[Adjustment] = []
    checked = [task for task in result["tasks"] if not task.get("manual")]
    tasks = checked + [_marked(paper, terms) for paper in terms.get("papers", ())]
    if tasks != result["tasks"]:
        result = result | {"tasks": tasks, "max_score": total([t["max_score"] for t in tasks]) or 0}
    scores = {task["id"]: task["score"] for task in checked}
    cents = as_cents(total([task["score"] or 0 for task in tasks]) or 0)

    def change(kind: str, amount: int, text: str) -> None:
        nonlocal cents
        amount = max(amount, -cents)
        cents += amount
        changes.append({"kind": kind, "points": as_points(amount), "text": printable(text)})

    for entry in terms["overrides"]:
        if entry.get("task") in scores and "command" in entry:
            text = f"{entry['task']} was run as {entry['command']}: {entry['reason']}"
            change("override", 0, text)
        elif entry.get("task") in scores and entry.get("add") == 0:
            change("override", 0, f"On {entry['task']}: {entry['reason']}")
        elif entry.get("task") in scores:
            own = scores[entry["task"]] or 0
            new = as_cents(entry["score"]) if "score" in entry else as_cents(own + entry["add"])
            scores[entry["task"]] = as_points(max(0, new))
            text = f"{entry['task']} was set to {points(scores[entry['task']])}: {entry['reason']}"
            change("override", max(0, new) - as_cents(own), text)
    if terms.get("late"):
        percent, text = terms["late"]
        change("late" if percent else "extension", -int(cents * percent / 100 + 1e-9), text)
    for entry in terms["overrides"]:
        if "task" not in entry:
            amount = (
                as_cents(entry["score"]) - cents if "score" in entry else as_cents(entry["add"])
            )
            change("override", amount, f"Changed by the instructor: {entry['reason']}")
    # A score that the instructor sets also stands where the grader could give none.
    settled = {entry.get("task") for entry in terms["overrides"] if "score" in entry}
    open_tasks = {task["id"] for task in result["tasks"] if task["score"] is None} - settled
    score = None if open_tasks and None not in settled else as_points(cents)
    return {**result, "score": score, "name": terms["name"], "adjustments": changes, "terms": terms}


def _marked(paper: Paper, terms: Terms) -> TaskResult:
    """Only a score marks it: `add` has nothing to add to before that."""
    record: TaskResult = {
        "id": paper["task"],
        "score": None,
        "max_score": paper["max_score"],
        "checks": [],
        "manual": True,
    }
    for entry in (entry for entry in terms["overrides"] if entry.get("task") == paper["task"]):
        if "score" in entry or record["score"] is not None:
            score = entry["score"] if "score" in entry else record["score"] + entry["add"]
            record["score"] = as_points(max(0, as_cents(score)))
            record["comment"] = printable(entry["reason"])
    return record


def stale_marks(terms: Terms) -> list[str]:
    """The tasks whose mark was given to work that has been handed in anew since."""
    seen = terms.get("seen", {})
    marks = (entry for entry in terms.get("overrides", ()) if "seen" in entry and seen)
    return [
        entry.get("task", "the total")
        for entry in marks
        if entry["seen"] != seen.get(entry.get("task", ""), seen[""])
    ]


def read_overrides(assignment: Assignment) -> list[dict[str, Any]]:
    path = assignment.overrides_path
    entries = read_toml(path, "overrides").get("override", []) if path.is_file() else []
    for number, entry in enumerate(entries, start=1):
        amounts = [entry[key] for key in ("score", "add") if key in entry]
        place = f"{path}: override[{number}]"
        if "command" in entry:
            task = assignment.known.get(entry.get("task", ""))
            if amounts or task is None or task.kind is not Kind.PROGRAM:
                raise InputError(
                    f"{place} has a command, so it needs the task of a whole program, "
                    "and neither score nor add."
                )
            parse_command(f"{place}.command", entry["command"])
        elif len(amounts) != 1 or not math.isfinite(amounts[0]):
            raise InputError(f"{place} needs a number for either score or add.")
        entry["id"] = str(entry["id"])
    return list(entries)
