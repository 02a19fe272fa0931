"""From a folder, an archive or a file to a source for each file that is asked for."""

from __future__ import annotations

import os
from collections.abc import Collection
from contextlib import suppress
from functools import partial
from itertools import islice
from pathlib import Path

from harness.assignment.settings import SOLVER
from harness.common.errors import InputError
from harness.common.files import decode_python
from harness.common.text import printable
from harness.intake.archives import (
    MAX_ENTRIES,
    Contents,
    Entry,
    Refusal,
    Undecided,
    Unreadable,
    file_entry,
    folder_entries,
    is_archive,
    without_ending,
)
from harness.intake.file_names import stands_for
from harness.intake.finder import MAX_SOURCE_BYTES, NO_STARTER, Finder, is_untouched
from harness.intake.starter import Starter
from harness.intake.submission import Source, Submission

MAX_BESIDE = 2000  # files that are looked at beside one that is named directly


def read_path(
    path: Path,
    wanted: tuple[str, ...] = (SOLVER,),
    *,
    functions: Collection[str] = (),
    starter: Starter = NO_STARTER,
) -> Submission:
    """The submission in a folder, in an archive, or in one file with its helpers beside it.

    A solver is known by defining one of the `functions`, which by default are the template's.
    """
    read = partial(read_entries, wanted=wanted, functions=functions, starter=starter)
    if not path.exists():
        raise InputError(f"There is no file or folder {path}.")
    path = path.resolve()
    if path.is_dir():
        return read(path.name, list(islice(folder_entries(path), MAX_ENTRIES + 1)))
    own = file_entry(path, path.name)
    if is_archive(path.name):
        return read(without_ending(path.name), [own])
    beside = [
        file_entry(other, other.relative_to(path.parent).as_posix())
        for pattern in ("*.py", "[!.]*/*.py")
        for other in islice(path.parent.glob(pattern), MAX_BESIDE)
        if other != path and os.path.lexists(other)
    ]
    name = path.parent.name if stands_for(path.name) in wanted else path.stem
    named = stands_for(path.name)
    is_meant = wanted[0].lower() in (SOLVER, named) or (bool(functions) and named not in wanted)
    return read(name, [own, *beside], chosen=own if is_meant else None)


def read_entries(
    student: str,
    entries: list[Entry],
    wanted: tuple[str, ...],
    chosen: Entry | None = None,
    *,
    functions: Collection[str] = (),
    starter: Starter = NO_STARTER,
) -> Submission:
    submission = Submission(printable(student, 200), {})
    for name in wanted:
        try:
            contents = Contents.of(_less_backups(entries, name, submission.notes, starter))
            source = Finder(contents, submission.notes, name, functions, starter).source(
                chosen if name == wanted[0] else None, wanted
            )
        except Refusal as refusal:
            unreadable = isinstance(refusal, Unreadable)
            source = Source(refusal=printable(str(refusal), 600), unreadable=unreadable)
            if isinstance(refusal, Undecided):
                source.hint, source.remedy = refusal.hint, refusal.remedy
        submission.sources[name] = source
    submission.notes = [printable(note, 600) for note in dict.fromkeys(submission.notes)]
    return submission


def files_held(entry: Entry, wanted: tuple[str, ...]) -> set[str]:
    """Which of the wanted files this one is, or holds. One that is damaged may hold any."""
    held = set()
    for name in wanted:
        with suppress(Refusal):
            finder = Finder(Contents.of([entry]), [], name)
            if finder.choose(name) is None and not finder.met_damage():
                continue
        held.add(name)
    return held


def _less_backups(
    entries: list[Entry], name: str, notes: list[str], starter: Starter
) -> list[Entry]:
    """An archive that lies beside the file itself is a backup, and stays shut."""
    text = ""
    with suppress(Refusal):
        own = [entry.read(MAX_SOURCE_BYTES) for entry in entries if str(entry.path) == name]
        text = decode_python(b"".join(own))
    shut = [entry.path for entry in entries if is_archive(entry.path.name)]
    if not (shut and text.strip()) or is_untouched(text) or starter.is_untouched(name, text):
        return entries
    shut = [path.parent if path.stem == "*" else path for path in shut]
    notes += [f"{name} was graded, and {path} was not opened." for path in shut[:5]]
    return [entry for entry in entries if not is_archive(entry.path.name)]
