"""What the instructor decides on top of the checks: late penalties and manual overrides.

These never touch the tasks' own scores, so they can be applied again to a stored result.
An override's command is the exception: its task is graded with it.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from datetime import datetime
from typing import Any

from harness.assignment.loading import parse_command
from harness.assignment.settings import Assignment
from harness.common.text import points, printable
from harness.course.lateness import LatePolicy
from harness.course.marked_scores import gives_a_score, lapsed_marks, score_after, words_of
from harness.course.overrides import Entry, Tables, read_tables, rubrics_in
from harness.intake.handins import Handin, Member
from harness.results.records import Adjustment, Paper, Result, TaskResult, Terms
from harness.results.result import as_cents, as_points, total

UNKNOWN_LATENESS = "Lateness unknown, so not penalized"
UNUSED = "Overrides, extensions and times that match nothing"
OVERTAKEN = "Extensions that end before the deadline, and were ignored"


class Adjustments:
    def __init__(
        self, assignment: Assignment, handins: Iterable[Handin] = (), tables: Tables | None = None
    ) -> None:
        """`tables` are those of overrides.toml, if it has been read already."""
        self._assignment = assignment
        self._late = LatePolicy(assignment.late, assignment.path) if assignment.late else None
        self._tables = tables = tables or read_tables(assignment)
        self._rubrics = rubrics_in(assignment, tables["item"], tables["override"])
        self._submissions = {name for one in handins for name in (one.id, *one.aliases)}
        self._numbers: dict[tuple[str, str], list[int]] = {}  # by kind and id
        for kind in ("override", "comment"):
            for number, entry in enumerate(tables[kind]):
                self._numbers.setdefault((kind, entry["id"]), []).append(number)

    def terms(self, handin: Handin) -> Terms:
        """All that concerns one student, as plain data. It is stored with the result."""
        students = [handin.id, *handin.aliases]
        terms = self._terms(handin, students, [])
        comments = self._entries("comment", students)
        terms["comments"] = sorted(comments, key=lambda one: (one["file"], one["line"]))
        for ids, name in self.members(handin):
            own = self._terms(handin, ids, students) | {"name": printable(name, 200)}
            if own["overrides"] or own.get("late") != terms.get("late"):
                terms.setdefault("members", {})[ids[0]] = own
        return terms

    def members(self, handin: Handin) -> list[Member]:
        """Those of a team, with the ids that name them alone. A submission's id names it all."""
        if len(handin.members) < 2:
            return []
        names = {handin.id, *handin.aliases}
        own = (
            Member(
                tuple(one for one in ids if one not in names and one not in self._submissions), name
            )
            for ids, name in handin.members
        )
        return [member for member in own if member.ids]

    def _terms(self, handin: Handin, ids: Sequence[str], team: list[str]) -> Terms:
        terms: Terms = {"name": printable(handin.name, 200)}
        terms["overrides"] = self._entries("override", ids)
        if self._late and (time := self._time(handin)):
            terms["late"] = list(self._late.penalty([*ids, *team], time, handin.due) or ())
        return terms

    def _entries(self, kind: str, ids: Sequence[str]) -> list[Entry]:
        """Without who gave them, which is not for the student, and with their items spelled out."""
        numbers = sorted({n for one in ids for n in self._numbers.get((kind, one), ())})
        entries = [
            {k: v for k, v in self._tables[kind][number].items() if k not in ("id", "by", "at")}
            for number in numbers
        ]
        for entry in (entry for entry in entries if "items" in entry):
            rubric = self._rubrics.get(entry["task"], {}).values()
            entry["applied"] = [[i.points, i.text] for i in rubric if i.id in entry["items"]]
        return entries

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
        members = {name for one in handins for ids, _ in self.members(one) for name in ids}
        tasks = self._assignment.worth
        for entry in (one for one in self._tables["comment"] if one["id"] not in known):
            yield UNUSED, f"The comment for {entry['id']}: there is no such submission."
        for entry in self._tables["override"]:
            if entry["id"] not in known and (entry["id"] not in members or "command" in entry):
                yield UNUSED, f"The override for {entry['id']}: there is no such submission."
            elif "task" in entry and entry["task"] not in tasks:
                yield UNUSED, f"The override for {entry['id']}: {entry['task']} was not graded."
        listed = (
            {"extension": self._late.extensions, "time": self._late.times} if self._late else {}
        )
        for what, students in listed.items():
            for student in students.keys() - known - (members if what == "extension" else set()):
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
    tops = {task["id"]: task["max_score"] for task in checked if "max_score" in task}
    lapsed = lapsed_marks(result, terms["overrides"], terms.get("seen", {}).get("", ""))
    overrides = [entry for entry in terms["overrides"] if entry not in lapsed]
    cents = as_cents(total([task["score"] or 0 for task in tasks]) or 0)

    def change(kind: str, amount: int, text: str) -> None:
        nonlocal cents
        amount = max(amount, -cents)
        cents += amount
        changes.append({"kind": kind, "points": as_points(amount), "text": printable(text)})

    for entry in overrides:
        if entry.get("task") in scores and "command" in entry:
            text = f"{entry['task']} was run as {entry['command']}: {entry['reason']}"
            change("override", 0, text)
        elif entry.get("task") in scores and entry.get("add") == 0 and "items" not in entry:
            change("override", 0, f"On {entry['task']}: {entry['reason']}")
        elif entry.get("task") in scores:
            own = scores[entry["task"]] or 0
            new = scores[entry["task"]] = score_after(entry, own, tops.get(entry["task"], 0))
            text = f"{entry['task']} was set to {points(new)}: {words_of(entry)}"
            change("override", as_cents(new) - as_cents(own), text)
    if terms.get("late"):
        percent, text = terms["late"]
        change("late" if percent else "extension", -int(cents * percent / 100 + 1e-9), text)
    for entry in overrides:
        if "task" not in entry:
            amount = (
                as_cents(entry["score"]) - cents if "score" in entry else as_cents(entry["add"])
            )
            change("override", amount, f"Changed by the instructor: {entry['reason']}")
    # A score that the instructor sets also stands where the grader could give none.
    settled = {entry.get("task") for entry in overrides if "score" in entry}
    open_tasks = {task["id"] for task in result["tasks"] if task["score"] is None} - settled
    score = None if open_tasks and None not in settled else as_points(cents)
    done = result | {"score": score, "name": terms["name"], "adjustments": changes, "terms": terms}
    done["marked"] = {
        task["id"]: final
        for task in checked
        if (final := scores[task["id"]]) is not None
        and final != task["score"]
        and task["id"] not in open_tasks
    }
    done.pop("members", None)
    if "members" in terms:
        done["members"] = {one: for_member(done, one)["score"] for one in terms["members"]}
    return done


def for_member(result: Result, member: str) -> Result:
    """The team's result under one member's terms, whose overrides come after the team's."""
    terms = result["terms"].copy()
    own = terms.pop("members")[member]
    mine = [entry for entry in own["overrides"] if "command" not in entry]
    return adjusted(result, terms | own | {"overrides": terms["overrides"] + mine})


def _marked(paper: Paper, terms: Terms) -> TaskResult:
    """Only a score or items mark it: `add` has nothing to add to before that."""
    record: TaskResult = {
        "id": paper["task"],
        "score": None,
        "max_score": paper["max_score"],
        "checks": [],
        "manual": True,
    }
    for entry in (entry for entry in terms["overrides"] if entry.get("task") == paper["task"]):
        top = paper["max_score"]
        start = top * entry.get("from_full", False) if gives_a_score(entry) else record["score"]
        if start is not None:
            record["score"] = score_after(entry, start, top)
            record["comment"] = printable(words_of(entry))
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
    return read_tables(assignment)["override"]
