"""Reading a class: a folder of folders or files, or a zip of one."""

from __future__ import annotations

from pathlib import Path, PurePosixPath

from harness.common.errors import InputError
from harness.course.handins import Download, Handin
from harness.grading.archives import Entry, Refusal, folder_entries, is_clutter, zip_entries
from harness.grading.submission import plain_name

_SUBMISSION_ENDINGS = (".py", ".zip", ".ipynb", ".pdf")


def read_class(path: Path, wanted: tuple[str, ...], *, skip: Path | None = None) -> Download:
    """`skip` is the output folder, in case it lies inside."""
    if not path.exists():
        raise InputError(f"There is no file or folder {path}.")
    path = path.resolve()
    entries = list(folder_entries(path, skip=skip)) if path.is_dir() else _opened(path)
    folders = []
    if path.is_dir():
        folders = [
            c.name for c in path.iterdir() if c.is_dir() and not c.is_symlink() and c != skip
        ]
        folders = [name for name in folders if not is_clutter(name)]
    while len(folders) <= 1 and (inner := _unwrapped(entries, wanted)) is not None:
        entries, folders = inner, []
    download = _by_name(entries, folders)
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


def below_top(entry: Entry) -> Entry:
    return entry.moved(PurePosixPath(*entry.path.parts[1:]))


def _unwrapped(entries: list[Entry], wanted: tuple[str, ...]) -> list[Entry] | None:
    """The entries without a folder that wraps the whole class, as zipping tends to add."""
    if len({e.path.parts[0] for e in entries}) != 1 or any(len(e.path.parts) < 2 for e in entries):
        return None
    inner = [below_top(entry) for entry in entries]
    if any(plain_name(str(entry.path)).lower() in wanted for entry in inner):
        return None  # it is the only student's folder
    students = {e.path.parts[0] for e in inner if e.path.suffix in (".py", ".zip")}
    return inner if len(students) > 1 else None


def _by_name(entries: list[Entry], folders: list[str]) -> Download:
    download = Download("folder")
    handins = {name: Handin(name) for name in folders}
    for entry in entries:
        top, plain = entry.path.parts[0], plain_name(entry.path.name).lower()
        if top in ("..", "/"):
            download.unplaced.append(f"{entry.path}: its path leads outside of the zip.")
        elif len(entry.path.parts) > 1:
            handins.setdefault(top, Handin(top)).entries.append(below_top(entry))
        elif plain.endswith(_SUBMISSION_ENDINGS) and plain != "csp.py":
            student = PurePosixPath(top.removesuffix(".txt")).stem
            handins.setdefault(student, Handin(student)).entries.append(entry)
        else:
            download.unplaced.append(f"{entry.path}: it is neither a folder nor a submission.")
    download.handins = list(handins.values())
    return download
