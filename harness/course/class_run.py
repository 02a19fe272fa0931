"""Grading a class into an output folder. What is done is kept, so a run can be repeated."""

from __future__ import annotations

import csv
import hashlib
import io
import json
import re
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple
from urllib.parse import quote

from harness.common.errors import InputError
from harness.common.files import write_atomically
from harness.common.progress import progress
from harness.common.text import for_spreadsheet, listing, points, printable
from harness.course.adjustments import Adjustments, adjusted
from harness.course.pool import Pool
from harness.grading.grader import failed_to_grade, grade_submission
from harness.grading.handins import Download
from harness.grading.plan import Plan
from harness.grading.result import FORMAT, Record, as_points, total
from harness.grading.submission import Source, Submission, read_entries
from harness.lms.tables import read_table
from harness.report.pages import ClassSummary, Row, class_page
from harness.report.plain_text import short_comment
from harness.report.saving import Graded, finished, save

GRADEBOOK = "gradebook.csv"
GRADER_ERRORS = (
    "The grader failed: no score was given. Remove the cause, and run the same command again"
)
TROUBLES = "Syntax errors, missing imports and other errors in loading a file"
MISSING_PROTECTIONS = "Student code ran without some protections"
_UNSAFE_IN_FOLDER = re.compile(r'[<>:"/\\|?*]|^[. ]|[. ]$|^(con|prn|aux|nul|com\d|lpt\d)$', re.I)
_WITHOUT = {
    "landlock": "Landlock: it could read and write files outside of its scratch folder",
    "seccomp": "seccomp: it could use the network, start programs and send signals",
    "rlimits": "resource limits: only polling held its memory and disk use",
    "unprivileged": "a switch to an unprivileged user: it had the rights of whoever ran the grader",
}


class Job(NamedTuple):
    submission: Submission
    folder: str
    fingerprint: str
    terms: Record


def _grade(plan: Plan, job: Job) -> Graded:
    result = grade_submission(plan, job.submission) | {"fingerprint": job.fingerprint}
    return finished(adjusted(result, job.terms))


class ClassRun:
    def __init__(self, plan: Plan, download: Download, out: Path) -> None:
        self._plan, self._download, self._out = plan, download, out
        tasks = [(task.id, task.cents / 100) for task in plan.assignment.tasks]
        top = as_points(sum(task.cents for task in plan.assignment.tasks)) or 0
        self.summary = ClassSummary(plan.assignment.title, top, tasks)
        self.reused = 0
        self._handins = {printable(handin.id, 200): handin for handin in download.handins}
        self._missing: set[str] = set()
        self._adjustments = Adjustments(plan.assignment)
        self._earlier = _earlier_scores(out / GRADEBOOK)

    def grade(self, pool: Pool) -> None:
        with progress(len(self._download.handins), "Grading") as self._bar:
            for job, graded in pool.run(_grade, self._plan, self._jobs()):
                if isinstance(graded, Exception):
                    result = failed_to_grade(self._plan, job.submission.id, graded)
                    graded = finished(adjusted(result, job.terms))
                save(graded, self._out / "students" / job.folder)
                self._count(graded.result, job.folder)
        self.summary.rows.sort(key=lambda row: row.id)
        for name in sorted(self._missing):
            self.summary.note(MISSING_PROTECTIONS, f"Without {_WITHOUT[name]}.")
        for line in self._download.unplaced:
            self.summary.note("Files that could not be placed", printable(line))
        for line in self._download.superseded:
            self.summary.note("Earlier attempts, not graded", printable(line))
        for heading, line in self._adjustments.remarks(self._download.handins):
            self.summary.note(heading, printable(line))

    def write_overview(self) -> None:
        for lines in self.summary.attention.values():
            lines.sort()
        write_atomically(self._out / "index.html", class_page(self.summary))
        write_atomically(self._out / GRADEBOOK, gradebook_csv(self.summary))

    def _jobs(self) -> Iterator[Job]:
        """The submissions that have no current result yet."""
        digest, taken = self._plan.digest(), set[str]()
        for handin in self._download.handins:
            submission = read_entries(handin.id, handin.entries, self._plan.assignment.files)
            if handin.doubt:
                unknown = Source(refusal=printable(handin.doubt), unreadable=True)
                submission.sources = dict.fromkeys(submission.sources, unknown)
            fingerprint = hashlib.sha256(f"{digest} {submission.digest()}".encode()).hexdigest()
            folder, terms = _folder_name(submission.id, taken), self._adjustments.terms(handin)
            job = Job(submission, folder, fingerprint, terms)
            if (stored := self._stored(job)) is None:
                yield job
                continue
            if stored.get("terms") != terms:
                stored = adjusted(stored, terms)
                save(finished(stored), self._out / "students" / folder)
            self.reused += 1
            self._count(stored, folder)

    def _stored(self, job: Job) -> Record | None:
        folder = self._out / "students" / job.folder
        with suppress(OSError, ValueError, KeyError, TypeError):
            result: Record = json.loads((folder / "result.json").read_bytes())
            current = result["format"] == FORMAT and result["fingerprint"] == job.fingerprint
            scored = all(task["score"] is not None for task in result["tasks"])
            if current and scored and (folder / "report.html").is_file():
                return result
        return None

    def _count(self, result: Record, folder: str) -> None:
        student, summary, flags = result["id"], self.summary, []
        checks = [check for task in result["tasks"] for check in task["checks"]]
        errors = [check for check in checks if check["status"] == "grader_error"]
        if errors and result["score"] is None:
            flags.append("grader error")
            summary.note(GRADER_ERRORS, f"{student}: {errors[0]['message']}")
        elif not errors:
            self._missing.update(_WITHOUT.keys() - result["protections"])
        if near := [check["id"] for check in checks if check.get("near_budget")]:
            flags.append("near a time budget")
            heading = "Within a factor of two of a time budget, so another run could differ"
            summary.note(heading, f"{student}: {listing(near)}")
        for notice in result["notices"]:
            if notice.get("fatal"):
                summary.note("Nothing could be run", f"{student}: {notice['text']}")
            elif notice.get("trouble"):
                summary.note(TROUBLES, f"{student}: {notice['text']}")
            if not notice.get("general"):
                flags.append("could not be run" if notice.get("fatal") else "warning")
        flags += [change["kind"] for change in result["adjustments"]]
        now = "" if result["score"] is None else points(result["score"])
        if (before := self._earlier.get(for_spreadsheet(student), now)) != now:
            change = f"from {before or 'no score'} to {now or 'no score'}"
            flags.append("score changed")
            summary.note("Scores that changed since the last run", f"{student}: {change}")
        adjustment = total([change["points"] for change in result["adjustments"]]) or 0
        link = f"students/{quote(folder)}/report.html"
        scores = [task["score"] for task in result["tasks"]]
        flags = list(dict.fromkeys(flags))
        row = Row(student, result["name"], link, result["score"], scores, adjustment, flags)
        row.comment, row.handin = short_comment(result), self._handins[student]
        summary.rows.append(row)
        summary.count_mistakes(row, result)
        self._bar.update()


def _earlier_scores(gradebook: Path) -> dict[str, str]:
    """Those of the last run that finished."""
    with suppress(InputError):
        table = read_table(gradebook)
        rows = range(1, len(table.rows))
        return {table.value(row, 0): printable(table.value(row, 1), 20) for row in rows}
    return {}


def _folder_name(student: str, taken: set[str]) -> str:
    """The id, unless some file system would refuse it or take it for another."""
    name = (
        _UNSAFE_IN_FOLDER.sub("_", " ".join(student.split())).encode()[:120].decode(errors="ignore")
    )
    if name != student or not name or name.casefold() in taken:
        name += "-" + hashlib.sha256(student.encode()).hexdigest()[:6]
    taken.add(name.casefold())
    return name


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
