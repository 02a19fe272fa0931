"""The marks in overrides.toml: reading them, changing them at once, and undoing that."""

from __future__ import annotations

import hashlib
from collections import Counter
from collections.abc import Iterable, Sequence
from functools import cached_property

from harness.assignment.settings import Assignment
from harness.common.errors import InputError
from harness.common.files import decode, read_bytes, write_atomically
from harness.course.adjustments import read_overrides
from harness.review.marking.groups import Student
from harness.review.marking.overrides_text import Entry, OverridesText

UNDO_DEPTH = 100
OUTSIDE = "a change to overrides.toml that was made elsewhere"


class Conflict(InputError):
    """What was to be changed is no longer as the page showed it."""


class Marks:
    """The file at one moment. A student's mark for a task is their last override of it."""

    def __init__(self, file: OverridesText) -> None:
        self.file = file

    @cached_property
    def _places(self) -> dict[tuple[str, str | None], int]:
        entries = enumerate(self.file.entries)
        return {(e["id"], e.get("task")): place for place, e in entries if "command" not in e}

    def place(self, student: Student, task: str) -> int | None:
        places = (self._places.get((name, task)) for name in student.ids)
        return max((place for place in places if place is not None), default=None)

    def of(self, student: Student, task: str) -> Entry:
        return {} if (place := self.place(student, task)) is None else self.file.entries[place]

    def stamp(self, students: Iterable[Student], task: str) -> str:
        """Changes with these students' marks and work, and with nobody else's."""
        state = [(one.folder, one.seen, sorted(self.of(one, task).items())) for one in students]
        return hashlib.sha256(ascii(state).encode()).hexdigest()[:16]

    @cached_property
    def version(self) -> str:
        return hashlib.sha256(self.file.text.encode()).hexdigest()[:16]

    @cached_property
    def comments(self) -> list[tuple[str, int]]:
        """Each with how often it is used, the commonest first."""
        return Counter(entry["reason"] for entry in self.file.entries).most_common()

    def given(self, students: Sequence[Student], task: str, mark: Entry | None) -> Marks:
        """With this mark for these students, or without any."""
        changes: dict[int, Entry | None] = {}
        added = []
        for student in students:
            old, place = self.of(student, task), self.place(student, task)
            own = {"id": old.get("id", student.ids[0]), "task": task}
            new = mark and own | mark | {"seen": student.seen}
            if place is not None:
                changes[place] = new
            elif new:
                added.append(new)
        return Marks(self.file.changed(changes, added))

    def reworded(self, old: str, new: str) -> Marks:
        entries = enumerate(self.file.entries)
        changes: dict[int, Entry | None] = {
            place: entry | {"reason": new} for place, entry in entries if entry["reason"] == old
        }
        if not changes:
            raise Conflict("That comment has been changed elsewhere, so nothing was saved.")
        return Marks(self.file.changed(changes, []))


class MarkFile:
    def __init__(self, assignment: Assignment) -> None:
        self._assignment, self.path = assignment, assignment.overrides_path
        self._history: list[tuple[str, Marks]] = []  # each change, and the marks before it
        self._data = self._on_disk()
        self._marks = self._parsed(self._data)

    @property
    def last_change(self) -> str:
        return self._history[-1][0] if self._history else ""

    def current(self) -> Marks:
        """An editor's change can be undone too, in case it saved over marks it had not seen."""
        if (data := self._on_disk()) != self._data:
            self._remember(OUTSIDE, self._parsed(data), data)
        return self._marks

    def save(self, marks: Marks, change: str) -> None:
        if marks.version != self._marks.version:
            self._remember(change, marks, self._write(marks))

    def undo(self, version: str) -> None:
        if version != self.current().version or not self._history:
            raise Conflict(
                "Something else has changed since this page was shown. Nothing was undone."
            )
        self._data = self._write(self._history[-1][1])
        self._marks = self._history.pop()[1]

    def _remember(self, change: str, marks: Marks, data: bytes) -> None:
        self._history = [*self._history[-UNDO_DEPTH:], (change, self._marks)]
        self._marks, self._data = marks, data

    def _write(self, marks: Marks) -> bytes:
        data = marks.file.text.replace("\n", "\r\n" if b"\r\n" in self._data else "\n").encode()
        if self._on_disk() != self._data:
            raise Conflict("overrides.toml was changed just now, so nothing was saved.")
        mode = self.path.stat().st_mode & 0o777 if self.path.exists() else 0o666
        write_atomically(self.path.resolve(), data, mode=mode)
        return data

    def _on_disk(self) -> bytes:
        return read_bytes(self.path) if self.path.is_file() else b""

    def _parsed(self, data: bytes) -> Marks:
        text = decode(data).replace("\xa0", " ")
        return Marks(OverridesText.of(text, read_overrides(self._assignment)))
