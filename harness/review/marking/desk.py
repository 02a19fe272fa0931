"""A graded class that is being marked. Its output files follow each change in the background."""

from __future__ import annotations

import errno
import math
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from harness.assignment.rubric import Item, new_id
from harness.common.errors import InputError
from harness.common.text import counted
from harness.course.adjustments import Adjustments
from harness.course.freshness import flag, is_flagged, writing_outputs
from harness.course.ledger import FILE_NAME, Ledger
from harness.course.overrides import Entry, rubrics_in
from harness.results.records import Result
from harness.review.marking.groups import Group, Student, grouped, student_of
from harness.review.marking.mark_file import MarkFile
from harness.review.marking.marks import Conflict, Marks
from harness.review.marking.people import People
from harness.review.marking.seats import Claims, Seat
from harness.review.marking.typed import comment_of, require_fitting

POLL_SECONDS = 1
CHANGED = (
    "This was changed elsewhere since the page was shown, so nothing was saved. "
    "The page now shows that change. Save again to replace it."
)


class Desk:
    def __init__(self, out: Path, assignment_file: Path | None = None) -> None:
        self._out, self._assignment_file = out, assignment_file
        self.lock = threading.RLock()  # over the marks and the groups
        self._writing, self._changed = threading.Lock(), threading.Event()
        self._load()
        self.file = MarkFile(self.ledger.assignment, lambda: flag(out))
        self.claims, self.seats = Claims(out), dict[tuple[str, str], Seat]()
        self.attention: dict[str, list[str]] = {}
        self.trouble, self._followed = "", ("", (0, 0))
        self.follow()

    def _load(self) -> None:
        self.ledger = ledger = Ledger.read(self._out, self._assignment_file)
        loaded = self._on_disk()
        self.groups = grouped((one, self.ids(one), result) for one, result in ledger.results())
        self._places = {(s.folder, g.task): (g, s) for g in self.groups.values() for s in g.members}
        self.people, self._loaded = People(ledger), loaded or (0, 0)

    def _on_disk(self) -> tuple[int, int] | None:
        """When the class was graded and its assignment edited. None while it is being graded."""
        try:
            graded, edited = self._out / FILE_NAME, self.ledger.assignment.path
            return graded.stat().st_mtime_ns, edited.stat().st_mtime_ns
        except FileNotFoundError:
            return None

    def marks(self) -> Marks:
        """As they are now. If the class has been graded again, so are the groups."""
        with self.lock:
            if self._on_disk() not in (None, self._loaded):
                self._load()
                self.file.assignment = self.ledger.assignment
            return self.file.current()

    def ids(self, folder: str) -> tuple[str, ...]:
        handin = self.ledger.handins[folder]
        return handin.id, *handin.aliases

    def place(self, folder: str, task: str) -> tuple[Group, Student]:
        """One who lost nothing is a group of their own, and so is a total."""
        if found := self._places.get((folder, task)):
            return found
        result = self.ledger.result(folder)
        own = next((one for one in result["tasks"] if one["id"] == task), None)
        if task and own is None:
            raise InputError(f"There is no task {task} any more. The class has been graded again.")
        student = student_of(folder, self.ids(folder), result, own)
        return Group("", task, (own or result)["max_score"], "", "", [student]), student

    def with_partners(self, student: Student, task: str) -> list[Student]:
        """Partners share the marks of their submission. A total is each one's own."""
        folders = self.people.partners(student.folder) if task else [student.folder]
        is_alone = student.ids[0] not in self.ids(student.folder)  # a member of a team
        return [
            student if folder == student.folder else self.place(folder, task)[1]
            for folder in ([student.folder] if is_alone else folders)
        ]

    def rubric(self, task: str) -> dict[str, Item]:
        return rubrics_in(self.ledger.assignment, self.marks().tables["item"], ()).get(task, {})

    def adjustments(self) -> Adjustments:
        tables = self.marks().tables
        return Adjustments(self.ledger.assignment, self.ledger.download.handins, tables)

    def result(self, folder: str) -> Result:
        """With the marks as they are now, whether or not the files have followed."""
        return self.ledger.under(self.adjustments(), folder, self.ledger.result(folder))

    @property
    def is_behind(self) -> bool:
        return self._followed != (self.marks().version, self._loaded) or is_flagged(self._out)

    def follow(self) -> None:
        with self._writing:
            try:
                if self.is_behind:
                    self._write_outputs()
                self.trouble = ""
            except (InputError, OSError) as error:
                self.trouble = f"The reports and gradebooks are not up to date: {cause(error)}"

    def _write_outputs(self) -> None:
        with writing_outputs(self._out, self.file.path):
            if self._on_disk() is None:
                raise InputError("grading was cut short, or the assignment has moved. Grade again.")
            with self.lock:
                marks = self.marks()
                ledger, state = self.ledger, (marks.version, self._loaded)
            self.attention = ledger.bring_up_to_date(marks.tables).attention
            self._followed = state

    def keep_following(self) -> None:
        while True:
            self._changed.wait(POLL_SECONDS)
            self._changed.clear()
            self.follow()

    @contextmanager
    def changing(self) -> Iterator[Marks]:
        try:
            with self.lock:
                self.marks()
                with self.file.held() as marks:
                    yield marks
        except OSError as error:
            raise InputError(f"Nothing was saved: {cause(error)}") from None
        finally:
            self._changed.set()

    def mark(
        self,
        group: Group,
        student: Student | None,
        stamp: str,
        mark: Entry | None,
        seat: Seat | None = None,
    ) -> None:
        """Mark one submission, or all of the group but those who have a mark of their own."""
        seat, task = seat or self.file.seat, group.task
        with self.changing() as marks:
            who = self.with_partners(student, task) if student else group.members
            if stamp != marks.stamp(who, task):
                raise Conflict(CHANGED)
            if student:
                whom = "one student" if seat.hides_names else student.ids[0]
            else:
                who = [one for one in who if not is_exception(marks.of(one, task))]
                whom, mark = counted(len(who), "student"), mark and mark | {"group": True}
                if not who:
                    raise InputError("Each of these students has a mark of their own, which stays.")
            if mark:
                require_fitting(group, who, mark)
            elif student and not marks.in_force(student, task).get("group"):
                mark = group_mark(group, marks)
            change = f"the mark on {task or 'the total'} for {whom}"
            self.file.save(marks.given(who, task, mark and mark | seat.signature()), change, seat)
            seat.news = f"{'Saved' if mark else 'Removed'} {change}."

    def comment(self, folder: str, line: Entry, old: str, new: str, seat: Seat) -> None:
        """On one line of a submission. Without `old` it is added, and without `new` removed."""
        with self.changing() as marks:
            partners = [self.ids(one) for one in self.people.partners(folder)]
            wanted = (line["file"], line["line"], old)
            gone = [
                one
                for one in marks.tables["comment"]
                if (one["file"], one["line"], one["reason"]) == wanted
                and any(one["id"] in ids for ids in partners)
            ]
            if old and not gone:
                raise Conflict("That comment has been changed elsewhere, so nothing was saved.")
            if not old and not new.strip():
                raise InputError("Give a comment.")
            places = gone or [{"id": ids[0]} | line for ids in partners]
            said = {"reason": comment_of(new)} | seat.signature()
            added = [one | said for one in places if new.strip()]
            change = f"the comment on line {line['line']}"
            self.file.save(marks.replaced(gone, added), change, seat)
            seat.news = f"{'Saved' if added else 'Removed'} {change}."

    def set_item(self, task: str, old: Item | None, new: Item | None, seat: Seat) -> None:
        """Add, change or remove an item of a rubric. Each mark that uses it follows."""
        with self.changing() as marks:
            rubric = self.rubric(task)
            if old and rubric.get(old.id) != old:
                raise Conflict(CHANGED)
            if new and (math.isnan(new.points) or not new.text):
                raise InputError("An item needs its text, and points such as 2 or -1.5.")
            name = old.id if old else new_id(new.text if new else "", rubric)
            own = self.ledger.assignment.rubrics.get(task, ())
            was = next(({"was": one.points} for one in own if one.id == name), {})
            entry = new and {"task": task, "id": name, "points": new.points, "text": new.text}
            added = [entry | was | seat.signature()] if entry else []
            gone = marks.slots.get(("item", name, task), [])
            self.file.save(marks.replaced(gone, added), f"the change to the rubric of {task}", seat)
            seat.news = "Saved the rubric."

    def reword(self, old: str, new: str, seat: Seat | None = None) -> None:
        with self.changing() as marks:
            self.file.save(marks.reworded(old, comment_of(new)), "the edit of a comment", seat)

    def undo(self, version: str, seat: Seat | None = None) -> None:
        with self.changing():
            self.file.undo(version, seat)


def cause(error: Exception) -> str:
    if not isinstance(error, OSError):
        return str(error)
    if error.errno in (errno.ENOSPC, errno.EDQUOT):
        return "the disk is full. Make room, and try again."
    return f"{error.strerror or error}" + f" ({error.filename})" * bool(error.filename) + "."


def is_exception(entry: Entry) -> bool:
    return bool(entry) and not entry.get("group")


def group_entry(group: Group, marks: Marks) -> Entry:
    entries = (marks.in_force(member, group.task) for member in group.members)
    return next((entry for entry in entries if entry.get("group")), {})


def group_mark(group: Group, marks: Marks) -> Entry | None:
    """What the group's mark says, apart from whom it is for and who gave it."""
    apart = ("id", "task", "seen", "fault", "by", "at")
    return {k: value for k, value in group_entry(group, marks).items() if k not in apart} or None
