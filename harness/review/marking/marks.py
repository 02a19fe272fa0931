"""The marks in overrides.toml at one moment, and what they would be after a change."""

from __future__ import annotations

import hashlib
from collections import Counter
from collections.abc import Iterable, Sequence
from functools import cached_property

from harness.common.errors import InputError
from harness.course.marked_scores import has_lapsed
from harness.course.overrides import KINDS, Entry, Tables, kind_of
from harness.review.marking.groups import Student
from harness.review.marking.history import Edit, Slot, slot_of
from harness.review.marking.overrides_text import OverridesText


class Conflict(InputError):
    """What was to be changed is no longer as the page showed it."""


def unsigned(entry: Entry) -> Entry:
    return {key: value for key, value in entry.items() if key not in ("by", "at")}


class Marks:
    """A student's mark for a task is their last override of it. The total is the task ""."""

    def __init__(self, file: OverridesText) -> None:
        self.file = file

    @cached_property
    def _places(self) -> dict[Slot, list[int]]:
        places: dict[Slot, list[int]] = {}
        for place, entry in enumerate(self.file.entries):
            places.setdefault(slot_of(entry), []).append(place)
        return places

    @cached_property
    def slots(self) -> dict[Slot, list[Entry]]:
        entries = self.file.entries
        return {slot: [entries[place] for place in own] for slot, own in self._places.items()}

    @cached_property
    def tables(self) -> Tables:
        tables: Tables = {kind: [] for kind in KINDS}
        for entry in self.file.entries:
            tables[kind_of(entry)].append(entry)
        return tables

    def place(self, student: Student, task: str) -> int | None:
        places = (self._places.get(("override", name, task)) for name in student.ids)
        return max((own[-1] for own in places if own), default=None)

    def of(self, student: Student, task: str) -> Entry:
        return {} if (place := self.place(student, task)) is None else self.file.entries[place]

    def in_force(self, student: Student, task: str) -> Entry:
        entry = self.of(student, task)
        return {} if has_lapsed(entry, student.seen, student.fault) else entry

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
        return Counter(one["reason"] for one in self.file.entries if "reason" in one).most_common()

    def given(self, students: Sequence[Student], task: str, mark: Entry | None) -> Marks:
        """With this mark for these students, or without any."""
        changes: dict[int, Entry | None] = {}
        added = []
        for student in students:
            old, place = self.of(student, task), self.place(student, task)
            own = {"id": old.get("id", student.ids[0])} | ({"task": task} if task else {})
            new = mark and own | mark | {"seen": student.seen}
            if new and new.get("group"):
                new["fault"] = student.fault
            if place is not None:
                changes[place] = old if new and unsigned(new) == unsigned(old) else new
            elif new:
                added.append(new)
        return Marks(self.file.changed(changes, added))

    def reworded(self, old: str, new: str) -> Marks:
        entries = enumerate(self.file.entries)
        changes: dict[int, Entry | None] = {
            place: entry | {"reason": new} for place, entry in entries if entry.get("reason") == old
        }
        if not changes:
            raise Conflict("That comment has been changed elsewhere, so nothing was saved.")
        return Marks(self.file.changed(changes, []))

    def replaced(self, old: Sequence[Entry], new: Sequence[Entry]) -> Marks:
        """Without these entries and with those, each in its predecessor's place."""
        slots = dict.fromkeys(map(slot_of, (*old, *new)))
        return self.with_slots(
            (
                slot,
                [one for one in self.slots.get(slot, []) if one not in old]
                + [one for one in new if slot_of(one) == slot],
            )
            for slot in slots
        )

    def with_slots(self, contents: Iterable[tuple[Slot, list[Entry]]]) -> Marks:
        changes: dict[int, Entry | None] = {}
        added = []
        for slot, entries in contents:
            places = self._places.get(slot, [])
            changes |= dict.fromkeys(places) | dict(zip(places, entries))
            added += entries[len(places) :]
        return Marks(self.file.changed(changes, added))

    def edits_since(self, earlier: Marks) -> list[Edit]:
        old, new = earlier.slots, self.slots
        return [
            Edit(slot, old.get(slot, []), new.get(slot, []))
            for slot in old | new
            if old.get(slot) != new.get(slot)
        ]
