"""What the instructor sees of a class: its rows, what needs attention, and gradebook.csv."""

from __future__ import annotations

import csv
import io
from collections import Counter
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from urllib.parse import quote

from harness.assignment.settings import Assignment
from harness.common.errors import InputError
from harness.common.files import write_atomically
from harness.common.text import counted, for_spreadsheet, listing, points, printable
from harness.course import signposts
from harness.course.adjustments import Adjustments, for_member, stale_marks
from harness.course.marked_scores import lapsed_marks, misfits
from harness.intake.handins import Download, Handin
from harness.lms.gradebook import LEFT_ALONE, NO_ROW
from harness.lms.tables import read_table
from harness.lms.upload import NO_WAY_BACK
from harness.report.by_hand import as_marked
from harness.report.pages import ClassSummary, Row, class_page
from harness.report.plain_text import short_comment
from harness.results.records import CheckResult, Result
from harness.results.result import as_points, is_graders_fault, total

GRADEBOOK = "gradebook.csv"
GRADER_ERRORS = (
    "The grader failed: no score was given. Remove the cause, and run the same command again"
)
NEEDS_A_PERSON = (
    "Pending: a file is damaged, or two differ. Do as each line says and grade again, "
    "or set a score in overrides.toml"
)
KIT_CODE = "Submissions that hold code of the kit's own checker. No score was changed"
TROUBLES = "Syntax errors, missing imports and other errors in loading a file"
PENDING = "Not marked by hand yet, so the total is pending. Run cspgrade review"
RESUBMITTED = "Marks on work that has been resubmitted since. They still apply"
DOUBTS = "Programs that may run another algorithm. No score was changed: read their code"
LAPSED = "Group marks that no longer apply, since the student no longer makes that mistake"
MISFITS = "Marks above a task's points, or given when it had other points"
OWN_SCORES = "Team members whose score is not their team's"
OTHER_POINTS = "The assignment's points have changed since the class was graded"
MENDABLE = "Zeros that you may be able to mend in a minute"
TRUSTED = "Each student's own copy of the course's files was trusted"
MISSING_PROTECTIONS = "Student code ran without some protections"
# What stands in the way of an upload, by the heading that lists it.
_TO_DO = {
    OTHER_POINTS: "Grade again, for the new points",
    GRADER_ERRORS: "Grade again where the grader failed",
    NEEDS_A_PERSON: "Settle the damaged or doubtful files",
    RESUBMITTED: "Look again at marks on resubmitted work",
    MISFITS: "Check the marks that do not fit their task's points",
    NO_ROW: "Enter by hand the scores that have no row in the gradebook",
}
_WITHOUT = {
    "landlock": "Landlock: it could read and write files outside of its scratch folder",
    "seccomp": "seccomp: it could use the network, start programs and send signals",
    "rlimits": "resource limits: only polling held its memory and disk use",
    "unprivileged": "a switch to an unprivileged user: it had the rights of whoever ran the grader",
}


class Overview:
    def __init__(
        self, assignment: Assignment, out: Path, earlier: dict[str, str] | None = None
    ) -> None:
        tasks = [(task, cents / 100) for task, cents in assignment.worth.items()]
        top = as_points(sum(assignment.worth.values()))
        self.summary, self._out = ClassSummary(assignment.title, top, tasks), out
        self._missing: set[str] = set()
        self._unmarked: Counter[str] = Counter()
        self._trusted = assignment.trusted
        self.earlier = _earlier_scores(out / GRADEBOOK) if earlier is None else earlier

    def count(self, result: Result, folder: str, handin: Handin) -> None:
        student, summary, flags = result["id"], self.summary, []
        self._take_points_from(result)
        checks = [check for task in result["tasks"] for check in task["checks"]]
        errors = [check for check in checks if check["status"] == "grader_error"]
        if faults := list(filter(is_graders_fault, _unsettled(result))):
            flags.append("grader error")
            summary.note(GRADER_ERRORS, f"{student}: {faults[0]['message']}")
        elif not errors:
            self._missing.update(_WITHOUT.keys() - result["protections"])
        for line in _remedies(result, pending=True):
            flags.append("pending")
            summary.note(NEEDS_A_PERSON, f"{student}: {line}")
        if handin.kit_code:
            flags.append("kit's code")
            summary.note(KIT_CODE, f"{student}: {handin.kit_code}")
        if near := [check["id"] for check in checks if check.get("near_budget")]:
            flags.append("near a time budget")
            heading = "Within a factor of two of a time budget, so another run could differ"
            summary.note(heading, f"{student}: {listing(near)}")
        for task in (task for task in result["tasks"] if "doubt" in task):
            flags.append("method in doubt")
            summary.note(DOUBTS, f"{student}: {task['id']}: {task['doubt']}")
        if remedies := _remedies(result, pending=False):
            flags.append("mendable zero")
        for line in remedies:
            summary.note(MENDABLE, f"{student}: {line}")
        for notice in (notice for notice in result["notices"] if not notice.get("pending")):
            if notice.get("fatal"):
                summary.note("Nothing could be run", f"{student}: {notice['text']}")
            elif notice.get("trouble"):
                summary.note(TROUBLES, f"{student}: {notice['text']}")
            if not notice.get("general"):
                flags.append("could not be run" if notice.get("fatal") else "warning")
        manual = [task for task in result["tasks"] if task.get("manual")]
        if result["score"] is None and (left := [t["id"] for t in manual if t["score"] is None]):
            flags.append("pending")
            summary.note(PENDING, f"{student}: {listing(left)}")
            self._unmarked.update(left)
        terms = result.get("terms", {})
        marks = terms.get("overrides", [])
        if lapsed := lapsed_marks(result, marks, terms.get("seen", {}).get("", "")):
            summary.note(LAPSED, f"{student}: {listing(mark['task'] for mark in lapsed)}")
        for line in misfits(result):
            flags.append("mark does not fit the points")
            summary.note(MISFITS, f"{student}: {line}")
        if stale := stale_marks(terms | {"overrides": [m for m in marks if m not in lapsed]}):
            flags.append("resubmitted since marked")
            summary.note(RESUBMITTED, f"{student}: {listing(stale)}")
        flags += [change["kind"] for change in result["adjustments"]]
        now = "" if result["score"] is None else points(result["score"])
        if (before := self.earlier.get(for_spreadsheet(student), now)) != now and (
            before or not manual
        ):
            change = f"from {before or 'no score'} to {now or 'no score'}"
            flags.append("score changed")
            summary.note("Scores that changed since the last run", f"{student}: {change}")
        link = f"students/{quote(folder)}/report.html"
        scores = [task["score"] for task in as_marked(result)["tasks"]]
        # What the tasks' columns hold is not counted a second time.
        changes = [change["points"] for change in result["adjustments"]]
        graded = [task["score"] or 0 for task in result["tasks"]]
        adjustment = total([*changes, *graded, *(-(score or 0) for score in scores)]) or 0
        flags = list(dict.fromkeys(flags))
        row = Row(student, result["name"], link, result["score"], scores, adjustment, flags)
        row.comment, row.handin = short_comment(result), handin
        for member, score in result.get("members", {}).items():
            own = short_comment(for_member(result, member))
            row.members[member] = replace(row, score=score, comment=own, members={})
            if score != row.score:
                line = printable(f"{member} has {'no score' if score is None else points(score)}")
                flags.append(f"member {line}")
                summary.note(OWN_SCORES, f"{student}: {line}")
        summary.rows.append(row)
        summary.count_mistakes(row, result)

    def _take_points_from(self, result: Result) -> None:
        """Scores are out of what they were graded out of, whatever the file says by now."""
        tasks = [(task["id"], task["max_score"]) for task in result["tasks"]]
        if not self.summary.rows and dict(tasks) != dict(self.summary.tasks):
            self.summary.tasks, self.summary.max_score = tasks, result["max_score"]
            self.summary.note(OTHER_POINTS, "The old points count until you run cspgrade grade.")

    def finish(self, download: Download, adjustments: Adjustments) -> None:
        self.summary.rows.sort(key=lambda row: row.id)
        for name in self._trusted:
            self.summary.note(
                TRUSTED,
                f"{name}: a student who changed it may have changed their score. To use the "
                "course's own, make the course with `cspgrade init DIR --starter PATH`.",
            )
        for name in sorted(self._missing):
            self.summary.note(MISSING_PROTECTIONS, f"Without {_WITHOUT[name]}.")
        for line in download.unplaced:
            self.summary.note("Files that could not be placed", printable(line))
        for line in download.superseded:
            self.summary.note("Earlier attempts, not graded", printable(line))
        for heading, line in adjustments.remarks(download.handins):
            self.summary.note(heading, printable(line))

    def write(self) -> None:
        for lines in self.summary.attention.values():
            lines.sort()
        attention = self.summary.attention
        self.summary.to_do = [
            *(f"Mark {task} for {counted(n, 'submission')}" for task, n in self._unmarked.items()),
            *(f"{do} ({len(attention[why]):,})" for why, do in _TO_DO.items() if why in attention),
        ]
        signposts.put_up(self._out)
        write_atomically(self._out / GRADEBOOK, gradebook_csv(self.summary))
        shown = replace(self.summary, attention=said_once(attention))
        write_atomically(self._out / "index.html", class_page(shown))


def said_once(attention: dict[str, list[str]]) -> dict[str, list[str]]:
    """Without the lines that only follow from a pending score, which has a heading of its own."""
    kept = {
        heading: [line for line in lines if not line.endswith(" no score yet.")]
        if heading in (LEFT_ALONE, NO_WAY_BACK)
        else lines
        for heading, lines in attention.items()
    }
    return {heading: lines for heading, lines in kept.items() if lines}


def _unsettled(result: Result) -> list[CheckResult]:
    """The checks, but for those of tasks whose score the instructor has set."""
    overrides = result.get("terms", {}).get("overrides", [])
    settled = {entry.get("task") for entry in overrides if "score" in entry}
    tasks = (task for task in result["tasks"] if settled.isdisjoint((task["id"], None)))
    return [check for task in tasks for check in task["checks"]]


def _remedies(result: Result, *, pending: bool) -> list[str]:
    """Each cause with its remedy: of the scores that are pending, or else of the zeros."""
    lines = [
        f"{check['message']} {check['remedy']}"
        for check in _unsettled(result)
        if "remedy" in check and check.get("pending", False) == pending
    ]
    return list(dict.fromkeys(lines))


def _earlier_scores(gradebook: Path) -> dict[str, str]:
    """Those of the last run that finished."""
    with suppress(InputError):
        table = read_table(gradebook)
        rows = range(1, len(table.rows))
        return {table.value(row, 0): printable(table.value(row, 1), 20) for row in rows}
    return {}


def gradebook_csv(summary: ClassSummary) -> bytes:
    """With a byte-order mark, without which Excel garbles names."""

    def number(value: float | None) -> str:
        return "" if value is None else points(value)

    text = io.StringIO()
    writer = csv.writer(text)
    tasks = [task for task, _ in summary.tasks]
    writer.writerow(["id", "score", "max_score", "name", *tasks, "adjustment", "notes"])
    for row in summary.rows:
        who = [for_spreadsheet(row.id), number(row.score), number(summary.max_score)]
        parts = [*map(number, row.task_scores), number(row.adjustment)]
        writer.writerow([*who, for_spreadsheet(row.name), *parts, ", ".join(row.flags)])
    return text.getvalue().encode("utf-8-sig")
