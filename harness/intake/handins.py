"""Who handed in what: a class's files, sorted by student."""

from __future__ import annotations

from dataclasses import dataclass, field
from datetime import datetime
from typing import NamedTuple

from harness.intake.archives import Entry


class Member(NamedTuple):
    """A student, as a roster knows them."""

    ids: tuple[str, ...]
    name: str = ""


@dataclass
class Handin:
    id: str
    name: str = ""
    entries: list[Entry] = field(default_factory=list)
    time: datetime | None = None  # without a zone where the download gives local time
    marked_late: bool | None = None  # Canvas says only this
    aliases: tuple[str, ...] = ()  # other ids by which an extension or override may name them
    due: datetime | None = None  # an extension that was given in the LMS
    doubt: str = ""  # why it is not known which of their files count
    unmatchable: str = ""  # why its id must not be looked for in a gradebook
    members: tuple[Member, ...] = ()  # whom it stands for, by the roster
    return_as: str = ""  # the name under which the LMS takes a report back
    kit_code: str = ""  # what it holds of the kit's own checker, in words
    shared: str = ""  # the same for partners who handed in one submission


@dataclass
class Download:
    source: str  # the LMS, or "folder"
    handins: list[Handin] = field(default_factory=list)
    unplaced: list[str] = field(default_factory=list)  # each with the reason
    superseded: list[str] = field(default_factory=list)
