"""Listing the files of a folder or a zip, without unpacking or following anything."""

from __future__ import annotations

import io
import lzma
import os
import stat
import zipfile
import zlib
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path, PurePosixPath

MAX_ZIP_BYTES = 50 * 2**20
MAX_EXPANDED_BYTES = 100 * 2**20
MAX_ENTRIES = 5000
MAX_ZIP_DEPTH = 2
_CLUTTER = {"__MACOSX", "__pycache__", "node_modules", "site-packages", "venv", "Thumbs.db"}
_ZIP_ERRORS = (
    *(zipfile.BadZipFile, zlib.error, lzma.LZMAError),
    *(OSError, EOFError, ValueError, RuntimeError),
)


class Refusal(Exception):
    """One submission cannot be graded. The message says why, to its author."""


@dataclass(frozen=True)
class Entry:
    path: PurePosixPath
    size: int
    reader: Callable[[int], bytes]  # reads at most this many bytes
    is_link: bool = False
    in_zip: bool = False

    def read(self, limit: int) -> bytes:
        if self.is_link:
            raise Refusal(f"{self.path} is a symbolic link. Hand in the file itself.")
        try:
            data = b"" if self.size > limit else self.reader(limit + 1)
        except _ZIP_ERRORS as error:
            raise Refusal(f"{self.path} cannot be read: {error}.") from None
        if max(self.size, len(data)) > limit:
            raise Refusal(f"{self.path} is larger than the limit of {limit >> 20} MB.")
        return data

    def moved(self, path: str | PurePosixPath) -> Entry:
        return replace(self, path=PurePosixPath(path))

    def below_top(self) -> Entry:
        return self.moved(PurePosixPath(*self.path.parts[1:]))


def is_clutter(name: str) -> bool:
    return name in _CLUTTER or (name.startswith(".") and name != "..")


def file_entry(path: Path, name: str) -> Entry:
    status = path.lstat()
    is_file = stat.S_ISREG(status.st_mode)  # opening a pipe or a device might never return
    return Entry(PurePosixPath(name), status.st_size, partial(_read_file, path), not is_file)


def _read_file(path: Path, limit: int) -> bytes:
    with path.open("rb") as file:
        return file.read(limit)


def folder_entries(folder: Path, *, skip: Path | None = None) -> Iterator[Entry]:
    """The files below a folder, less hidden ones and virtual environments."""
    waiting = [folder]
    while waiting:
        here = waiting.pop()
        try:
            children = sorted(os.scandir(here), key=lambda child: child.name)
        except OSError as error:
            reader = partial(_raise, error)
            yield Entry(PurePosixPath(here.relative_to(folder).as_posix(), "solver.py"), 0, reader)
            continue
        if here != folder and any(child.name == "pyvenv.cfg" for child in children):
            continue
        for child in children:
            path = Path(child.path)
            if is_clutter(child.name) or path == skip:
                continue
            if child.is_dir(follow_symlinks=False):
                waiting.append(path)
            else:
                yield file_entry(path, path.relative_to(folder).as_posix())


def _raise(error: OSError, _limit: int) -> bytes:
    raise error


def zip_entries(source: Path | io.BytesIO, name: str) -> list[Entry]:
    try:
        archive = zipfile.ZipFile(source)
    except _ZIP_ERRORS as error:
        raise Refusal(f"{name} is not a zip file that can be opened: {error}.") from None
    entries = []
    for member in archive.infolist():
        path = PurePosixPath(_member_name(member).replace("\\", "/"))
        if path.name and not member.is_dir() and not any(map(is_clutter, path.parts)):
            is_link = stat.S_ISLNK(member.external_attr >> 16)
            reader = partial(_read_member, archive, member)
            entries.append(Entry(path, member.file_size, reader, is_link, in_zip=True))
    return entries


def _member_name(member: zipfile.ZipInfo) -> str:
    """Many tools write UTF-8 names without the flag that says so."""
    try:
        return (
            member.filename
            if member.flag_bits & 0x800
            else member.filename.encode("cp437").decode()
        )
    except UnicodeError:
        return member.filename


def _read_member(archive: zipfile.ZipFile, member: zipfile.ZipInfo, limit: int) -> bytes:
    if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        # Python unpacks the other methods without a bound, whatever size the zip declares.
        raise ValueError("its compression method is not the usual one (deflate)")
    with archive.open(member) as file:
        return file.read(limit)


def unpacked(entries: list[Entry], depth: int = 0) -> list[Entry]:
    """One submission's entries, with its zips opened. Refuses whatever breaks a limit."""
    opened = []
    for entry in entries:
        if entry.in_zip and (entry.path.is_absolute() or ".." in entry.path.parts):
            raise Refusal(f"The zip holds {entry.path}, a path that leads outside of it.")
        if entry.in_zip and entry.is_link:
            raise Refusal(f"The zip holds {entry.path}, a symbolic link. Hand in plain files.")
        if entry.path.suffix.lower() != ".zip":
            opened.append(entry)
        elif depth < MAX_ZIP_DEPTH:
            inner = zip_entries(io.BytesIO(entry.read(MAX_ZIP_BYTES)), str(entry.path))
            opened += [one.moved(entry.path / one.path) for one in unpacked(inner, depth + 1)]
        if len(opened) > MAX_ENTRIES:
            raise Refusal(f"The submission holds more than the limit of {MAX_ENTRIES:,} files.")
    if sum(entry.size for entry in opened if entry.in_zip) > MAX_EXPANDED_BYTES:
        raise Refusal(f"The zip unpacks to more than the limit of {MAX_EXPANDED_BYTES >> 20} MB.")
    return opened
