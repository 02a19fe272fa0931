"""The student's report and the class page."""

from __future__ import annotations

import statistics
from dataclasses import dataclass, field
from urllib.parse import unquote

from harness.intake.handins import Handin
from harness.report.by_hand import as_marked
from harness.report.plain_text import (
    amount_text,
    first_heading,
    points_text,
    progress_text,
    task_notes,
    task_points,
    task_remarks,
    task_state,
    task_to_write,
    unwritten_text,
)
from harness.report.rendering import render
from harness.results.records import (
    CheckResult,
    Result,
    TaskResult,
)
from harness.results.result import NOT_WRITTEN, first_to_fix, lost_checks

BINS = 10


def student_page(result: Result, edition: int = 0) -> str:
    """With an `edition`, the page reloads itself when there is a later one."""
    result = as_marked(result)
    fatal = next((notice for notice in result["notices"] if notice.get("fatal")), None)
    to_write = task_to_write(result)
    return render(
        "student.html",
        result=result,
        fatal=None if to_write else fatal,
        edition=edition,
        has_players=any("playback" in (c.get("example") or ()) for _, c in lost_checks(result)),
        first=first_to_fix(result),
        has_lost=any(lost_checks(result)),
        detailed=[] if fatal else list(filter(_has_details, result["tasks"])),
        heading=first_heading(result),
        to_write=to_write and unwritten_text(to_write),
        progress=progress_text(result),
        state_of=task_state,
        notes_on=task_notes,
        points_of=task_points,
        earned=points_text,
        amount_of=amount_text,
        remarks_on=task_remarks,
    )


def _has_details(task: TaskResult) -> bool:
    if task.get("manual"):
        return False
    first = task["checks"][0]
    if first["status"] == "not_attempted":
        return not first["message"].endswith(NOT_WRITTEN)  # which older results say too
    return (
        task_state(task) != "ok"
        or "budget" in task["checks"][-1]
        or bool({"stand_ins", "output"} & set(task))
    )


@dataclass
class Row:
    """All that the class page and the gradebooks keep of one result."""

    id: str
    name: str
    link: str
    score: float | None
    task_scores: list[float | None]
    adjustment: float
    flags: list[str]
    comment: str = ""  # a few plain lines for the LMS
    handin: Handin | None = None
    members: dict[str, Row] = field(default_factory=dict)  # by id, those with terms of their own

    @property
    def folder(self) -> str:
        return unquote(self.link).rpartition("/")[0]


@dataclass
class CommonMistake:
    task: str
    check: CheckResult  # the one with the smallest example
    students: list[Row] = field(default_factory=list)


@dataclass
class ClassSummary:
    title: str
    max_score: float
    tasks: list[tuple[str, float]]
    rows: list[Row] = field(default_factory=list)
    mistakes: dict[str, CommonMistake] = field(default_factory=dict)
    # Under each heading, what the instructor should look at.
    attention: dict[str, list[str]] = field(default_factory=dict)

    uploads: dict[str, str] = field(default_factory=dict)  # each file, and where it goes
    to_do: list[str] = field(default_factory=list)  # before the upload

    def note(self, heading: str, line: str) -> None:
        self.attention.setdefault(heading, []).append(line)

    def count_mistakes(self, row: Row, result: Result) -> None:
        checks = [check for task in result["tasks"] for check in task["checks"] if check["mistake"]]
        for mistake, check in {check["mistake"] or "": check for check in checks}.items():
            known = self.mistakes.setdefault(mistake, CommonMistake(mistake.split(".")[0], check))
            known.students.append(row)
            known.check = min(known.check, check, key=_example_size)


def _example_size(check: CheckResult) -> tuple[int, str]:
    code = example["code"] if (example := check.get("example")) else ""
    return len(code) or 10**9, code


def class_page(summary: ClassSummary) -> str:
    scores = [row.score for row in summary.rows if row.score is not None]
    top = summary.max_score or 1
    bins = [0] * (BINS + 1)  # the last is for full marks alone
    for score in scores:
        bins[min(BINS, int(score * BINS / top))] += 1
    return render(
        "class.html",
        summary=summary,
        bins=[(step * top / BINS, count) for step, count in enumerate(bins)],
        median=statistics.median_low(scores) if scores else None,
        mean=int(100 * statistics.fmean(scores)) / 100 if scores else None,
        mistakes=sorted(
            summary.mistakes.values(), key=lambda m: (-len(m.students), m.check["mistake"])
        ),
    )
