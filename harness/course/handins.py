"""Who handed in what: a class's files, sorted by student."""

from __future__ import annotations

from dataclasses import dataclass, field
from datetime import datetime

from harness.grading.archives import Entry


@dataclass
class Handin:
    id: str
    name: str = ""
    entries: list[Entry] = field(default_factory=list)
    time: datetime | None = None  # without a zone where the download gives local time
    marked_late: bool | None = None  # Canvas says only this
    aliases: tuple[str, ...] = ()  # other ids by which an extension or override may name them


@dataclass
class Download:
    source: str  # the LMS, or "folder"
    handins: list[Handin] = field(default_factory=list)
    unplaced: list[str] = field(default_factory=list)  # each with the reason
    superseded: list[str] = field(default_factory=list)
