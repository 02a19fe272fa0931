"""Saving to overrides.toml beside other markers, other processes and an editor; and undoing."""

from __future__ import annotations

import secrets
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import NamedTuple

from harness.assignment.settings import Assignment
from harness.common.errors import InputError
from harness.common.files import decode, write_atomically
from harness.common.text import counted
from harness.course.freshness import changing_marks, content_of
from harness.course.overrides import parse_tables, rubrics_in
from harness.review.marking.history import Edit, Event, History
from harness.review.marking.marks import Conflict, Marks
from harness.review.marking.overrides_text import OverridesText
from harness.review.marking.seats import Seat

UNDO_DEPTH = 100
OUTSIDE = "a change to overrides.toml that was made elsewhere"


class Step(NamedTuple):
    """What a marker's undo would do."""

    token: str
    words: str
    edits: list[Edit]  # each is turned back, if nobody has changed it since
    text: OverridesText | None = None  # the file before it, to the letter
    version: str = ""  # of the file after it


class MarkFile:
    def __init__(
        self, assignment: Assignment, before_writing: Callable[[], None] = lambda: None
    ) -> None:
        self.assignment, self.path = assignment, assignment.overrides_path
        self.history, self.seat = History(self.path), Seat()
        self.lost: list[Event] = []  # saves that something else has written over
        self._before_writing, self._steps = before_writing, dict[str, list[Step]]()
        self._lock, self._is_held = threading.RLock(), False
        self._data, self._marks = b"", Marks(OverridesText("", (), ()))
        self._catch_up()

    @property
    def last_change(self) -> str:
        return step.words if (step := self.next_undo(self.seat)) else ""

    def current(self) -> Marks:
        with self._lock:
            if content_of(self.path) == self._data and not self.history.has_grown:
                return self._marks
            with self.held() as marks:
                return marks

    @contextmanager
    def held(self) -> Iterator[Marks]:
        """The marks, which no other review changes until this ends."""
        with self._lock:
            if self._is_held:
                yield self._marks
                return
            with changing_marks(self.path):
                self._is_held = True
                try:
                    self._catch_up()
                    yield self._marks
                finally:
                    self._is_held = False

    def save(self, marks: Marks, change: str, seat: Seat | None = None) -> None:
        """`marks` are made from those that were read last."""
        seat, before = seat or self.seat, self._marks
        with self.held() as current:
            if current is not before:
                raise Conflict("overrides.toml was changed just now, so nothing was saved.")
            if edits := marks.edits_since(before):
                self._write(marks, seat, "", edits)
                steps = self._steps.setdefault(seat.key, [])
                steps.append(Step(secrets.token_hex(8), change, edits, before.file, marks.version))
                del steps[:-UNDO_DEPTH]

    def next_undo(self, seat: Seat) -> Step | None:
        if own := [event.edit for event in self.lost if event.by == seat.marker]:
            edits = [Edit(slot, saved, present) for slot, present, saved in own]
            return Step(self._marks.version, OUTSIDE, edits)
        return next(reversed(self._steps.get(seat.key, [])), None)

    def undo(self, version: str, seat: Seat | None = None) -> None:
        """This marker's last change, but for what anyone has changed since."""
        seat = seat or self.seat
        with self.held() as marks:
            step = self.next_undo(seat)
            if step is None or version not in (step.token, marks.version):
                raise Conflict(
                    "That is no longer your last change, so nothing was undone. Reload the page."
                )
            own = [edit for edit in step.edits if marks.slots.get(edit.slot, []) == edit.after]
            if step.text and step.version == marks.version:
                earlier = Marks(step.text)
            else:
                earlier = marks.with_slots((edit.slot, edit.before) for edit in own)
            try:
                self._require_whole(earlier)
            except Conflict:
                own = []  # another marker uses the item by now
            if own:
                self._write(earlier, seat, "undo", earlier.edits_since(marks))
            if step.text:
                self._steps[seat.key].pop()
            if not own:
                raise Conflict(f"Somebody has built on {step.words} since, so it was not undone.")
            left = len(step.edits) - len(own)
            seat.news = "Undone." + f" {counted(left, 'later change')} stayed." * bool(left)

    def settle_lost(self, version: str, seat: Seat, *, restore: bool) -> None:
        """Bring back what was written over, or let the file stand."""
        with self.held() as marks:
            if version != marks.version:
                raise Conflict("overrides.toml has changed again. Reload the page.")
            edits = [event.edit for event in self.lost]
            if restore:
                again = marks.with_slots((edit.slot, edit.after) for edit in edits)
                self._write(again, seat, "brought back", edits)
            else:
                turned = [Edit(slot, saved, present) for slot, present, saved in edits]
                self._write(marks, seat, "as in the edited file", turned)

    def _write(self, marks: Marks, seat: Seat, how: str, edits: list[Edit]) -> None:
        self._require_whole(marks)
        data = marks.file.text.replace("\n", "\r\n" if b"\r\n" in self._data else "\n").encode()
        self._before_writing()
        mode = self.path.stat().st_mode & 0o777 if self.path.exists() else 0o666
        with self.history.recording(seat.marker, how, edits):
            if content_of(self.path) != self._data:  # an editor takes no lock
                raise Conflict("overrides.toml was changed just now, so nothing was saved.")
            write_atomically(self.path.resolve(), data, mode=mode, durable=True)
        self._data, self._marks = data, marks
        self._find_lost()

    def _require_whole(self, marks: Marks) -> None:
        try:
            rubrics_in(self.assignment, marks.tables["item"], marks.tables["override"])
        except InputError:
            raise Conflict(
                "A mark would use an item that the rubric lacks, so nothing was saved."
            ) from None

    def _catch_up(self) -> None:
        if (data := content_of(self.path)) != self._data:
            text = decode(data).replace("\xa0", " ")
            file = self._marks.file.reread(text, lambda part: parse_tables(part, self.assignment))
            self._data, self._marks = data, Marks(file)
        elif not self.history.has_grown:
            return
        self._find_lost()

    def _find_lost(self) -> None:
        self.history.catch_up()
        self.lost = self.history.lost(self._marks.slots)
