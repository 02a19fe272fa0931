"""Grading a class into an output folder. What is done is kept, so a run can be repeated."""

from __future__ import annotations

import hashlib
import json
import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from harness.assignment.plan import Plan
from harness.assignment.settings import Assignment
from harness.common.progress import progress
from harness.common.text import printable
from harness.course.adjustments import Adjustments, adjusted, commands_in
from harness.course.ledger import Ledger, with_overrides
from harness.course.overview import Overview
from harness.course.papers import work_of
from harness.course.pool import Pool
from harness.grading.grader import failed_to_grade, grade_submission
from harness.intake.handins import Download, Handin
from harness.intake.reading import submission_of
from harness.intake.submission import SOLVER, Source, Submission
from harness.lms.gradebook import Gradebook
from harness.report.saving import Graded, finished, save
from harness.results.records import (
    Notice,
    Result,
    TaskResult,
    Terms,
)
from harness.results.result import FORMAT

_UNSAFE_IN_FOLDER = re.compile(r'[<>:"/\\|?*]|^[. ]|[. ]$|^(con|prn|aux|nul|com\d|lpt\d)$', re.I)


class Job(NamedTuple):
    submission: Submission
    folder: str
    fingerprint: str
    terms: Terms
    task_fingerprints: dict[str, str]
    kept: dict[str, TaskResult]  # what need not be graded again
    notices: list[Notice]  # what was said in grading those


def _grade(plan: Plan, job: Job) -> Graded:
    checked = replace(plan.assignment.with_commands(commands_in(job.terms)), manual=())
    result = grade_submission(replace(plan, assignment=checked), job.submission, kept=job.kept)
    result["notices"] += [notice for notice in job.notices if notice not in result["notices"]]
    result |= {"fingerprint": job.fingerprint, "task_fingerprints": job.task_fingerprints}
    return finished(adjusted(result, job.terms))


class ClassRun:
    def __init__(
        self,
        plan: Plan,
        download: Download,
        out: Path,
        kit_code: Callable[[Submission], str] = lambda submission: "",
    ) -> None:
        """`kit_code` says what a submission holds of the kit's own checker."""
        self._kit_code = kit_code
        self._plan, self._download, self._students = plan, download, out / "students"
        self._adjustments = Adjustments(with_overrides(plan.assignment, out), download.handins)
        self._overview = Overview(plan.assignment, out)
        self._handins: dict[str, Handin] = {}  # by folder
        self.summary = self._overview.summary
        self.reused = 0

    def grade(self, pool: Pool) -> None:
        with progress(len(self._download.handins), "Grading") as self._bar:
            for job, graded in pool.run(_grade, self._plan, self._jobs()):
                if isinstance(graded, Exception):
                    result = failed_to_grade(self._plan, job.submission.id, graded)
                    graded = finished(adjusted(result, job.terms))
                save(graded, self._students / job.folder)
                self._count(graded.result, job.folder)
        self._overview.finish(self._download, self._adjustments)

    def ledger(self, export: Gradebook | None) -> Ledger:
        """What lets marks take effect later, without the download."""
        earlier = self._overview.earlier
        return Ledger(
            self._students.parent,
            self._plan.assignment,
            self._download,
            self._handins,
            export,
            earlier,
        )

    def write_overview(self) -> None:
        self._overview.write()

    def _jobs(self) -> Iterator[Job]:
        """The submissions that have no current result yet."""
        digests, taken = self._plan.task_digests(), set[str]()
        for handin in self._download.handins:
            submission = _submission(handin, self._plan.assignment)
            folder, terms = _folder_name(submission.id, taken), self._adjustments.terms(handin)
            manual = self._plan.assignment.manual
            terms |= work_of(submission, handin.entries, manual, self._students / folder)
            self._handins[folder], code = handin, submission.digest()
            own = {task: _digest(digest, code)[:16] for task, digest in digests.items()}
            if commands := commands_in(terms):  # they may name other files
                submission = _submission(handin, self._plan.assignment.with_commands(commands))
                for task in commands.keys() & own.keys():
                    own[task] = _digest(own[task], ascii(commands[task]), submission.digest())[:16]
            handin.kit_code = self._kit_code(submission)
            stored = self._stored(folder)
            before = stored.get("task_fingerprints", {}) if stored else {}
            kept = {
                task["id"]: task
                for task in (stored["tasks"] if stored else ())
                if task["score"] is not None and before.get(task["id"]) == own.get(task["id"], "")
            }
            if stored is None or before != own or len(kept) < len(own):
                notices = _troubles(stored, kept, submission) if stored else []
                yield Job(submission, folder, _digest(*own.values()), terms, own, kept, notices)
                continue
            if stored.get("terms") != terms:
                stored = adjusted(stored, terms)
                save(finished(stored), self._students / folder)
            self.reused += 1
            self._count(stored, folder)

    def _stored(self, folder: str) -> Result | None:
        with suppress(OSError, ValueError, KeyError, TypeError):
            result: Result = json.loads((self._students / folder / "result.json").read_bytes())
            is_whole = all("score" in task and "id" in task for task in result["tasks"])
            has_report = (self._students / folder / "report.html").is_file()
            if result["format"] == FORMAT and is_whole and has_report:
                return result
        return None

    def _count(self, result: Result, folder: str) -> None:
        self._overview.count(result, folder, self._handins[folder])
        self._bar.update()


def _submission(handin: Handin, assignment: Assignment) -> Submission:
    submission = submission_of(handin.id, handin.entries, assignment)
    if handin.doubt:
        unknown = Source(refusal=printable(handin.doubt), unreadable=True)
        submission.sources = dict.fromkeys(assignment.files, unknown)
    return submission


def _troubles(stored: Result, kept: dict[str, TaskResult], submission: Submission) -> list[Notice]:
    """A program's errors in loading are met only in running it, which a kept task is spared."""
    programs = {task.get("file") for task in kept.values()} - {SOLVER}
    files = {f for name, one in submission.sources.items() if name in programs for f in one.files}
    return [n for n in stored.get("notices", []) if n.get("trouble") and n.get("file") in files]


def _digest(*parts: str) -> str:
    return hashlib.sha256(" ".join(parts).encode()).hexdigest()


def _folder_name(student: str, taken: set[str]) -> str:
    """The id, unless some file system would refuse it or take it for another."""
    name = (
        _UNSAFE_IN_FOLDER.sub("_", " ".join(student.split())).encode()[:120].decode(errors="ignore")
    )
    if name != student or not name or name.casefold() in taken:
        name += "-" + hashlib.sha256(student.encode()).hexdigest()[:6]
    taken.add(name.casefold())
    return name
