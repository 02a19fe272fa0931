"""Reading a class: a folder of folders or files, or a zip of one."""

from __future__ import annotations

from collections.abc import Collection
from contextlib import suppress
from pathlib import Path

from harness.assignment.loading import recognized
from harness.assignment.settings import DEFAULT
from harness.common.errors import InputError
from harness.intake.archives import (
    Contents,
    Entry,
    Refusal,
    folder_entries,
    is_archive,
    is_clutter,
    without_ending,
    zip_entries,
)
from harness.intake.file_names import plain_name, stands_for
from harness.intake.handins import Download, Handin
from harness.intake.submission import SOLVER
from harness.lms.attempts import by_student
from harness.lms.systems import systems

_CODE_ENDINGS = (".py", ".ipynb")
SAMPLE = 40  # submissions, by which a class is recognized


def read_class(
    path: Path, wanted: tuple[str, ...], *, skip: Path | None = None, given: Collection[str] = ()
) -> Download:
    """`skip` is the output folder, in case it lies inside. `given` are the course's own files."""
    if not path.exists():
        raise InputError(f"There is no file or folder {path}.")
    path = path.resolve()
    entries = list(folder_entries(path, skip=skip)) if path.is_dir() else _opened(path)
    if path.is_dir() and len(entries) == 1 and entries[0].path.suffix == ".zip":
        with suppress(Refusal):  # a download that was only put into a folder
            if read_download(inside := zip_entries(path / entries[0].path, "")) is not None:
                entries = inside
    folders = []
    if path.is_dir():
        folders = [
            c.name for c in path.iterdir() if c.is_dir() and not c.is_symlink() and c != skip
        ]
        folders = [name for name in folders if not is_clutter(name)]
    ours = {name.lower() for name in ("csp.py", *given)}
    download = _from_lms(entries, wanted) or _by_name(
        *_unwrapped(entries, folders, wanted, ours), ours
    )
    if not download.handins:
        raise InputError(
            f"There is no submission in {path}. Expected a folder or a file for each student."
        )
    download.handins.sort(key=lambda handin: handin.id)
    return download


def _opened(path: Path) -> list[Entry]:
    try:
        return zip_entries(path, str(path))
    except Refusal as refusal:
        raise InputError(f"{refusal} To grade one submission, use cspgrade check.") from None


def _is_wrapped(entries: list[Entry]) -> bool:
    """Whether one folder holds everything, as zipping tends to arrange."""
    return len({e.path.parts[0] for e in entries}) == 1 and all(e.path.parts[1:] for e in entries)


def read_download(entries: list[Entry], wanted: tuple[str, ...] = (SOLVER,)) -> Download | None:
    """The download, if it is laid out as some LMS does."""
    found = next(filter(None, (system.download(entries) for system in systems())), None)
    return found and by_student(found, wanted)


def _from_lms(entries: list[Entry], wanted: tuple[str, ...]) -> Download | None:
    while (download := read_download(entries, wanted)) is None and _is_wrapped(entries):
        entries = [entry.below_top() for entry in entries]
    return download


def _unwrapped(
    entries: list[Entry], folders: list[str], wanted: tuple[str, ...], ours: set[str]
) -> tuple[list[Entry], list[str]]:
    """The entries without a folder that wraps the whole class. Stray files stay as they are."""
    strays = [e for e in entries if not e.path.parts[1:] and not _is_submission(e.path.name, ours)]
    outer = inner = [entry for entry in entries if entry.path.parts[1:] or entry not in strays]
    while len(folders) <= 1 and _is_wrapped(inner):
        inner = [entry.below_top() for entry in inner]
    wanted = tuple(name.lower() for name in wanted)
    holders = {e.path.parts[0] for e in inner if plain_name(e.path.name).lower() in wanted}
    # One student's folder has the files at its top, and perhaps an old copy or two below.
    is_at_top = any(plain_name(top).lower() in wanted for top in holders)
    # Or they lie in one folder, and the course's in another.
    is_apart = any(
        e.path.name in ours - {"csp.py"} and e.path.parts[0] not in holders
        for e in inner
        if e.path.parts[1:]
    )
    is_one_student = len(holders) < 3 + len(wanted) if is_at_top else len(holders) == 1 and is_apart
    students = {e.path.parts[0] for e in inner if _may_hold_code(e.path.name)}
    if inner is outer or is_one_student or len(students) < 2:
        return entries, folders
    return inner + strays, []


def _is_submission(name: str, ours: set[str]) -> bool:
    is_work = _may_hold_code(name) or name.lower().endswith(".pdf")
    return is_work and plain_name(name).lower() not in ours


def _may_hold_code(name: str) -> bool:
    return plain_name(name).endswith(_CODE_ENDINGS) or is_archive(name)


def _by_name(entries: list[Entry], folders: list[str], ours: set[str]) -> Download:
    download = Download("folder")
    handins = {name: Handin(name) for name in folders}
    for entry in entries:
        top = entry.path.parts[0]
        if top in ("..", "/"):
            download.unplaced.append(f"{entry.path}: its path leads outside of the zip.")
        elif len(entry.path.parts) > 1:
            handins.setdefault(top, Handin(top)).entries.append(entry.below_top())
        elif _is_submission(top, ours):
            student = without_ending(top.removesuffix(".txt"))
            handins.setdefault(student, Handin(student)).entries.append(entry)
        else:
            download.unplaced.append(f"{entry.path}: it is neither a folder nor a submission.")
    download.handins = list(handins.values())
    return download


def usual_files(path: Path, *, skip: Path | None = None) -> set[str]:
    """The Python files of a submission to the built-in assignment that most of a class is for."""
    alike: dict[str, list[set[str]]] = {DEFAULT: []}
    for handin in read_class(path, (), skip=skip).handins[:SAMPLE]:
        names = {stands_for(entry.path.name) for entry in Contents.of(handin.entries).entries}
        if any(name.endswith(".py") for name in names):
            alike.setdefault(recognized(names), []).append(names)
    most = max(alike.values(), key=len)
    return most[0] if most else set()
