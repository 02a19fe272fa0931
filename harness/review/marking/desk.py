"""A graded class that is being marked. Its output files follow each change in the background."""

from __future__ import annotations

import math
import threading
from pathlib import Path

from harness.common.errors import InputError
from harness.common.text import counted, points, printable
from harness.course.ledger import FILE_NAME, Ledger
from harness.review.marking.groups import Group, Student, grouped
from harness.review.marking.marks import Conflict, MarkFile, Marks
from harness.review.marking.overrides_text import Entry

NO_COMMENT = "Marked by hand."
MAX_COMMENT = 4000
POLL_SECONDS = 1


class Desk:
    def __init__(self, out: Path, assignment_file: Path | None = None) -> None:
        self._out, self._assignment_file = out, assignment_file
        self.lock = threading.RLock()  # over the marks and the groups
        self._writing, self._changed = threading.Lock(), threading.Event()
        self._load()
        self.file = MarkFile(self.ledger.assignment)
        self.attention: dict[str, list[str]] = {}
        self.trouble, self._followed = "", ("", 0)
        self.follow()

    def _load(self) -> None:
        self.ledger = ledger = Ledger.read(self._out, self._assignment_file)
        self._graded_at = (self._out / FILE_NAME).stat().st_mtime_ns
        ids = {folder: (one.id, *one.aliases) for folder, one in ledger.handins.items()}
        self.groups = grouped((folder, ids[folder], result) for folder, result in ledger.results())

    def marks(self) -> Marks:
        """As they are now. If the class has been graded again, so are the groups."""
        with self.lock:
            if not (path := self._out / FILE_NAME).is_file():
                raise InputError("The class is being graded. Reload this page when that has ended.")
            if path.stat().st_mtime_ns != self._graded_at:
                self._load()
            return self.file.current()

    @property
    def is_behind(self) -> bool:
        return self._followed != (self.marks().version, self._graded_at)

    def follow(self) -> None:
        with self._writing:
            try:
                if self.is_behind:
                    state = self.marks().version, self._graded_at
                    self.attention = self.ledger.bring_up_to_date().attention
                    self._followed = state
                self.trouble = ""
            except (InputError, OSError) as error:
                self.trouble = f"The reports and gradebooks are not up to date: {error}"

    def keep_following(self) -> None:
        while True:
            self._changed.wait(POLL_SECONDS)
            self._changed.clear()
            self.follow()

    def mark(self, group: Group, student: Student | None, stamp: str, mark: Entry | None) -> None:
        """Mark one student, or all of the group but those who have a mark of their own."""
        with self.lock:
            marks, task = self.marks(), group.task
            if stamp != marks.stamp([student] if student else group.members, task):
                raise Conflict(
                    "This was changed elsewhere since the page was shown, so nothing was saved. "
                    "The page now shows that change. Save again to replace it."
                )
            if student:
                who, whom, mark = [student], student.ids[0], mark or group_mark(group, marks)
                mark = None if mark == _own(marks.of(student, task)) and "group" in mark else mark
            else:
                who = [one for one in group.members if not is_exception(marks.of(one, task))]
                whom, mark = counted(len(who), "student"), mark and mark | {"group": True}
            self.file.save(marks.given(who, task, mark), f"the mark on {task} for {whom}")
        self._changed.set()

    def reword(self, old: str, new: str) -> None:
        with self.lock:
            self.file.save(self.marks().reworded(old, comment_of(new)), "the edit of a comment")
        self._changed.set()

    def undo(self, version: str) -> None:
        with self.lock:
            self.file.undo(version)
        self._changed.set()


def is_exception(entry: Entry) -> bool:
    return bool(entry) and not entry.get("group")


def group_mark(group: Group, marks: Marks) -> Entry | None:
    entries = (marks.of(member, group.task) for member in group.members)
    return next((_own(entry) for entry in entries if entry.get("group")), None)


def _own(entry: Entry) -> Entry:
    """What the mark says, apart from whom it is for."""
    return {key: value for key, value in entry.items() if key not in ("id", "task", "seen")}


def comment_of(text: str) -> str:
    text = printable(text.replace("\r\n", "\n").replace("\xa0", " ")).strip()
    if len(text) > MAX_COMMENT:
        raise InputError(f"A comment may have {MAX_COMMENT:,} characters at most.")
    return text or NO_COMMENT


def mark_of(group: Group, score: str, comment: str) -> Entry:
    """From what was typed. Without a score, it is a comment alone."""
    if not score.strip():
        if group.is_manual or not comment.strip():
            raise InputError("Give a score." if group.is_manual else "Give a score or a comment.")
        return {"add": 0, "reason": comment_of(comment)}
    try:
        number = float(score.replace(",", "."))
    except ValueError:
        number = math.nan
    if not 0 <= number <= group.max_score:
        raise InputError(f"The score must be a number from 0 to {points(group.max_score)}.")
    return {"score": round(number, 2) if number % 1 else int(number), "reason": comment_of(comment)}
