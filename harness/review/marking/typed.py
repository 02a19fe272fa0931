"""From what a marker has typed and ticked to a mark."""

from __future__ import annotations

import math
import re
from collections.abc import Mapping, Sequence

from harness.assignment.rubric import Item, counts_down
from harness.common.errors import InputError
from harness.common.text import points, printable, signed_points
from harness.course.overrides import Entry
from harness.results.result import as_cents, as_points
from harness.review.marking.groups import Group, Student

NO_COMMENT = "Marked by hand."
MAX_COMMENT = 4000
_NUMBER = re.compile(r"[-+]? *(\d{1,6}([.,]\d*)?|[.,]\d+)", re.ASCII)


def comment_of(text: str) -> str:
    text = printable(text.replace("\r\n", "\n").replace("\xa0", " ")).strip()
    if len(text) > MAX_COMMENT:
        raise InputError(f"A comment may have {MAX_COMMENT:,} characters at most.")
    return text or NO_COMMENT


def number_of(text: str) -> float:
    """In hundredths. Not a number, if it is none."""
    text = _with_plain_sign(text)
    if not _NUMBER.fullmatch(text):
        return math.nan
    return as_points(as_cents(float(text.replace(",", ".").replace(" ", ""))))


def _with_plain_sign(text: str) -> str:
    return re.sub("[\u2212\u2013\u2014]", "-", text.strip()).replace("\uff0b", "+")


def mark_of(
    group: Group,
    score: str,
    comment: str,
    items: Sequence[str] = (),
    rubric: Mapping[str, Item] | None = None,
) -> Entry:
    """A score with a sign is added. With neither a score nor an item, it is a comment alone."""
    number, is_added = number_of(score), _with_plain_sign(score)[:1] in ("+", "-")
    if not score.strip() and not items:
        if group.is_manual or not comment.strip():
            raise InputError("Give a score." if group.is_manual else "Give a score or a comment.")
        return {"add": 0, "reason": comment_of(comment)}
    if score.strip() and (math.isnan(number) or (not is_added and number > group.max_score)):
        raise InputError(_range(group))
    mark: Entry = {"add" if is_added else "score": number} if score.strip() else {}
    if items:
        mark |= _by_rubric(group, mark, items, rubric or {})
    elif is_added and group.is_manual:
        raise InputError(
            f"There is no graded score to add {signed_points(number)} to. {_range(group)}"
        )
    if comment.strip() or not items:
        mark["reason"] = comment_of(comment)
    return mark | ({"of": group.max_score} if group.task else {})


def _by_rubric(
    group: Group, mark: Entry, items: Sequence[str], rubric: Mapping[str, Item]
) -> Entry:
    if "score" in mark:
        raise InputError(
            "Rubric items make the score. Leave the score empty, or adjust it with + or -."
        )
    if set(items) - rubric.keys():
        raise InputError("An item is no longer in the rubric, so nothing was saved.")
    start = {"from_full": True} if group.is_manual and counts_down(rubric.values()) else {}
    return {"items": [name for name in rubric if name in items], **start}


def require_fitting(group: Group, students: Sequence[Student], mark: Entry) -> None:
    """What is added needs a graded score, and must leave it within the task."""
    if group.is_manual or not group.task or not (mark.get("add") or "items" in mark):
        return
    for graded in {student.graded for student in students}:
        if graded is None:
            raise InputError(f"There is no graded score to add to. {_range(group)}")
        new = as_points(as_cents(graded + mark.get("add", 0)))
        if "items" not in mark and not 0 <= new <= group.max_score:
            change = f"{signed_points(mark['add'])} would turn {points(graded)} into {points(new)}."
            raise InputError(f"{change} {_range(group)}")


def _range(group: Group) -> str:
    return f"The score must be a number from 0 to {points(group.max_score)}."
