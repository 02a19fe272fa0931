"""Every change that review has made to overrides.toml: one line each, with who and when."""

from __future__ import annotations

import json
import os
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from datetime import datetime
from pathlib import Path
from typing import NamedTuple

from harness.common.errors import InputError
from harness.course.overrides import Entry, kind_of

FORMAT = 1
Slot = tuple[str, ...]  # what an entry is about: its kind, its id, and which of those it is


class Edit(NamedTuple):
    slot: Slot
    before: list[Entry]
    after: list[Entry]


class Event(NamedTuple):
    number: int
    by: str
    at: str
    how: str  # empty for an ordinary save
    edit: Edit


def slot_of(entry: Entry) -> Slot:
    if (kind := kind_of(entry)) == "comment":
        return kind, entry["id"], entry["file"], str(entry["line"]), entry.get("by", "")
    return "command" if "command" in entry else kind, entry["id"], entry.get("task", "")


def now() -> str:
    return datetime.now().astimezone().isoformat(timespec="seconds")


class History:
    def __init__(self, overrides: Path) -> None:
        self.path = overrides.with_name(f"{overrides.stem}-history.jsonl")
        self.events: dict[Slot, list[Event]] = {}
        self._read = 0  # bytes

    @property
    def has_grown(self) -> bool:
        return self._size() != self._read

    def catch_up(self) -> None:
        if self._size() < self._read:
            self.events, self._read = {}, 0
        if not self.has_grown:
            return
        with self.path.open("rb") as file:
            file.seek(self._read)
            for line in file:
                with suppress(ValueError, KeyError, TypeError):  # a line that a kill cut short
                    self._take(json.loads(line))
                self._read += len(line)

    @contextmanager
    def recording(self, by: str, how: str, edits: list[Edit]) -> Iterator[None]:
        """The line is written first, so that no mark is without one, and goes if the save fails."""
        line = json.dumps({"format": FORMAT, "by": by, "at": now(), "how": how, "edits": edits})
        size = self._size()
        try:
            with self.path.open("a+b") as file:
                file.seek(max(0, size - 1))
                file.write(b"\n" * (file.read(1) not in (b"", b"\n")) + f"{line}\n".encode())
                file.flush()
                os.fsync(file.fileno())
            yield
        except (OSError, InputError):
            with suppress(OSError):
                os.truncate(self.path, size)
            raise

    def lost(self, present: Mapping[Slot, list[Entry]]) -> list[Event]:
        """Saves that the file lacks, or has an earlier state of. A value typed in is no loss."""
        found = []
        for slot, events in self.events.items():
            last, entries = events[-1].edit, present.get(slot, [])
            if entries != last.after and (
                not entries or any(entries == event.edit.before for event in events)
            ):
                found.append(events[-1]._replace(edit=Edit(slot, entries, last.after)))
        return found

    def _take(self, record: Entry) -> None:
        if record["format"] != FORMAT:
            raise InputError(f"{self.path} was written by a newer cspgrade. Upgrade cspgrade.")
        for slot, before, after in record["edits"]:
            edit = Edit(tuple(slot), before, after)
            event = Event(self._read, record["by"], record["at"], record["how"], edit)
            self.events.setdefault(edit.slot, []).append(event)

    def _size(self) -> int:
        return self.path.stat().st_size if self.path.is_file() else 0
