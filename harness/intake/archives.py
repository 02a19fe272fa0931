"""Listing the files of a folder, a zip or a tar archive, without following any link."""

from __future__ import annotations

import io
import lzma
import os
import re
import stat
import tarfile
import tempfile
import zipfile
import zlib
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from errno import EINVAL
from functools import partial
from importlib import import_module
from itertools import islice
from pathlib import Path, PurePosixPath
from typing import IO, Any

# The outer limits, for one submission. What is read of its files has limits of its own.
MAX_UNPACKED_BYTES = 2**30  # of archives that cannot be listed where they lie
MAX_ENTRIES = 200_000
MAX_ARCHIVES = 100
MAX_DEPTH = 8
MAX_INDEX_BYTES = 32 * 2**20  # an archive's list of its files, which is read in one piece

CHUNK = 2**20
_CLUTTER = {"__MACOSX", "__pycache__", "node_modules", "site-packages", "venv", "Thumbs.db"}
MARKS_ENVIRONMENT = {"pyvenv.cfg", "conda-meta"}
_ARCHIVE = re.compile(r"\.(zip|tar|tgz|tbz2?|txz|7z|rar|tar[^./]*\.(gz|bz2|xz|zst))$", re.I)
_COMPRESSIONS = {b"\x1f\x8b": "gzip", b"BZh": "bz2", b"\xfd7zXZ": "lzma"}
_FOREIGN = {b"7z\xbc\xaf": "7-Zip", b"Rar!": "RAR", b"\x28\xb5\x2f\xfd": "Zstandard"}
_DAMAGE = (
    *(zipfile.BadZipFile, tarfile.TarError, zlib.error, lzma.LZMAError),
    *(OSError, EOFError, ValueError, RuntimeError),
)


class Refusal(Exception):
    """A file of a submission cannot be used. The message says why, to its author."""


class Unreadable(Refusal):
    """The file may be fine, but the grader cannot read it. That is never the student's zero."""


class Undecided(Unreadable):
    """Only a person can say what the student's work is. Until then, the score is pending."""

    hint: str  # for the student
    remedy: str  # for the instructor


class Damaged(Undecided):
    hint = (
        "Make the file again, see that it opens, and hand it in again. "
        "If it is too late for that, tell your instructor."
    )
    remedy = "Download it again, or ask the student for a whole copy, and put that in its place."


class Rivals(Undecided):
    hint = (
        "Hand in only the one that counts. "
        "If it is too late for that, tell your instructor which it is."
    )
    remedy = "Ask the student which one counts, and delete the other from the unpacked download."


@contextmanager
def _reading(failure: str) -> Iterator[None]:
    """Tell a damaged file from one that this machine cannot read."""
    try:
        yield
    except _DAMAGE as error:
        # Damage can send a seek before the start of a file, which the system calls invalid.
        ours = isinstance(error, OSError) and error.errno not in (None, EINVAL)
        cause = error.strerror if isinstance(error, OSError) and error.strerror else error
        kind = Unreadable if ours or isinstance(error, NotImplementedError) else Damaged
        raise kind(f"{failure}: {cause}.") from None


@dataclass(frozen=True)
class _Stream:
    """A reader of a file that can also be opened, so that a large archive need not be in memory."""

    open: Callable[[], Any]

    def __call__(self, limit: int) -> bytes:
        with self.open() as file:
            return bytes(file.read(limit))


@dataclass(frozen=True)
class Entry:
    path: PurePosixPath
    size: int
    reader: Callable[[int], bytes]  # reads at most this many bytes
    is_link: bool = False
    in_zip: bool = False  # or in any other archive

    def open(self) -> IO[bytes]:
        if self.is_link:
            raise Refusal(f"{self.path} is a symbolic link. Hand in the file itself.")
        reader = self.reader
        return reader.open() if isinstance(reader, _Stream) else io.BytesIO(reader(self.size))

    def read(self, limit: int) -> bytes:
        with _reading(f"{self.path} cannot be read"), self.open() as file:
            data = b"" if self.size > limit else file.read(limit + 1)
        if max(self.size, len(data)) > limit:
            raise Refusal(f"{self.path} is larger than the limit of {limit >> 20} MB.")
        return data

    def moved(self, path: str | PurePosixPath) -> Entry:
        return replace(self, path=PurePosixPath(path))

    def below_top(self) -> Entry:
        return self.moved(PurePosixPath(*self.path.parts[1:]))


def is_clutter(name: str) -> bool:
    return name in _CLUTTER or (name.startswith(".") and name != "..")


def is_archive(name: str) -> bool:
    return bool(_ARCHIVE.search(name))


def without_ending(name: str) -> str:
    """A file's name less its ending, which for an archive may have two parts."""
    return _ARCHIVE.sub("", name) if is_archive(name) else PurePosixPath(name).stem


def file_entry(path: Path, name: str) -> Entry:
    try:
        status = path.lstat()
    except OSError as error:
        return Entry(PurePosixPath(name), 0, partial(_raise, error))
    is_file = stat.S_ISREG(status.st_mode)  # opening a pipe or a device might never return
    return Entry(
        PurePosixPath(name), status.st_size, _Stream(partial(path.open, "rb")), not is_file
    )


def folder_entries(folder: Path, *, skip: Path | None = None) -> Iterator[Entry]:
    """The files below a folder, less hidden ones and virtual environments."""
    waiting = [folder]
    while waiting:
        here = waiting.pop()
        try:
            children = sorted(os.scandir(here), key=lambda child: child.name)
        except OSError as error:
            # A closed folder stands as an archive that cannot be opened: anything may be in it.
            name = PurePosixPath(here.relative_to(folder).as_posix(), "*.zip")
            yield Entry(name, 0, partial(_raise, error))
            continue
        names = {child.name for child in children}
        if here != folder and names & MARKS_ENVIRONMENT:
            children = [child for child in children if not child.is_dir(follow_symlinks=False)]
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


def zip_entries(source: Path | IO[bytes], name: str) -> list[Entry]:
    with _reading(f"{name} is not a zip file that can be opened"):
        archive = zipfile.ZipFile(source)
    return _kept(
        Entry(
            PurePosixPath(_member_name(member).replace("\\", "/")),
            member.file_size,
            _Stream(partial(_open_member, archive, member)),
            stat.S_ISLNK(member.external_attr >> 16),
            in_zip=True,
        )
        for member in archive.infolist()
        if not member.filename.endswith(("/", "\\"))
    )


def _member_name(member: zipfile.ZipInfo) -> str:
    """Many tools write UTF-8 names without the flag that says so."""
    if member.flag_bits & 0x800:
        return member.filename
    try:
        return member.filename.encode("cp437").decode()
    except UnicodeError:
        return member.filename


def _open_member(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> IO[bytes]:
    if member.flag_bits & 1:
        raise NotImplementedError("it needs a password")
    if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        # Python unpacks the other methods without a bound, whatever size the zip declares.
        raise NotImplementedError("its compression method is not the usual one (deflate)")
    return archive.open(member)


def _tar_entries(file: IO[bytes], name: str, obstacles: list[Refusal]) -> list[Entry]:
    with _reading(f"{name} is not a tar archive that can be opened"):
        archive = tarfile.TarFile(fileobj=file)
        members = list(islice(archive, MAX_ENTRIES + 1))
        file.seek(archive.offset)
        end = file.read(tarfile.BLOCKSIZE)
    if len(members) > MAX_ENTRIES:
        raise Refusal(f"{name} holds more than the limit of {MAX_ENTRIES:,} files.")
    if end != bytes(tarfile.BLOCKSIZE):  # tarfile takes a broken header for the end
        obstacles.append(Damaged(f"The last part of {name} is cut off or damaged."))
    opened: Callable[..., Any] = archive.extractfile
    return _kept(
        Entry(
            PurePosixPath(one.name), one.size, _Stream(partial(opened, one)), not one.isreg(), True
        )
        for one in members
        if not one.isdir()
    )


def _kept(members: Iterable[Entry]) -> list[Entry]:
    """An archive's files, less hidden ones and the folders of virtual environments."""
    entries = [one for one in members if one.path.name and not any(map(is_clutter, one.path.parts))]
    environments = {
        entry.path.parts[:depth]
        for entry in entries
        for depth, part in enumerate(entry.path.parts)
        if depth and part in MARKS_ENVIRONMENT
    }
    depths = {len(folder) for folder in environments}
    return [
        entry
        for entry in entries
        if not any(entry.path.parts[:-2][:n] in environments for n in depths)
    ]


class _Bounded(io.BufferedReader):
    """Refuses an archive whose index, which libraries read whole, would fill the memory."""

    def read(self, size: int | None = -1, /) -> bytes:
        if size is not None and size > MAX_INDEX_BYTES:
            raise ValueError(f"its list of files is over the limit of {MAX_INDEX_BYTES >> 20} MB")
        return super().read(size)


@dataclass
class Contents:
    """One submission's files, with its archives opened."""

    entries: list[Entry] = field(default_factory=list)
    obstacles: list[Refusal] = field(default_factory=list)  # why something was left out
    depths: dict[PurePosixPath, int] = field(default_factory=dict)  # in how many archives it lay
    _unpacked_bytes: int = 0

    @classmethod
    def of(cls, entries: list[Entry]) -> Contents:
        contents, archives = cls(), 0
        waiting = [(entry, 0) for entry in entries]
        for entry, depth in waiting:  # the outermost first, so that no limit hides those
            try:
                if entry.in_zip and (entry.path.is_absolute() or ".." in entry.path.parts):
                    raise Refusal(f"The zip holds {entry.path}, a path that leads outside of it.")
                if not is_archive(entry.path.name):
                    contents.entries.append(entry)
                    contents.depths[entry.path] = depth
                    continue
                if (archives := archives + 1) > MAX_ARCHIVES or depth >= MAX_DEPTH:
                    raise Refusal(
                        f"{entry.path} is past the limit of {MAX_ARCHIVES} archives, "
                        f"{MAX_DEPTH} deep."
                    )
                inner = contents._opened(entry)
                if len(waiting) + len(inner) > MAX_ENTRIES:
                    raise Refusal(
                        f"{entry.path} holds more than the limit of {MAX_ENTRIES:,} files."
                    )
                waiting += [(one.moved(entry.path / one.path), depth + 1) for one in inner]
            except Refusal as obstacle:
                contents.obstacles.append(obstacle)
        if len(entries) > MAX_ENTRIES:
            limit = f"The submission holds more than the limit of {MAX_ENTRIES:,} files."
            contents.obstacles.append(Refusal(limit))
        return contents

    def _opened(self, entry: Entry) -> list[Entry]:
        name = str(entry.path)
        with _reading(f"{name.removesuffix('*.zip') or 'The folder'} cannot be read"):
            file = entry.open()
            if entry.in_zip:
                file = self._unpacked(file, name, entry.size)
            start = file.read(8)
            file.seek(0)
            for mark, kind in _FOREIGN.items():
                if start.startswith(mark):
                    raise NotImplementedError(f"it is a {kind} archive, not a zip or a tar")
            for mark, module in _COMPRESSIONS.items():
                if start.startswith(mark):
                    file = self._unpacked(import_module(module).open(file), name, 0)
            is_zip = start.startswith(b"PK") or (
                name.lower().endswith(".zip") and not _is_tar(file)
            )
        bounded = _Bounded(file)  # type: ignore[arg-type]
        return zip_entries(bounded, name) if is_zip else _tar_entries(bounded, name, self.obstacles)

    def _unpacked(self, stream: IO[bytes], name: str, declared: int) -> IO[bytes]:
        """A copy in which one can seek. It has no name on disk, and ends with its entries."""
        copy = tempfile.TemporaryFile()  # noqa: SIM115
        while self._unpacked_bytes + max(0, declared - copy.tell()) <= MAX_UNPACKED_BYTES:
            if not (chunk := stream.read(CHUNK)):
                copy.seek(0)
                return copy
            self._unpacked_bytes += copy.write(chunk)
        raise Refusal(f"{name} unpacks to more than the limit of {MAX_UNPACKED_BYTES >> 30} GB.")


def _is_tar(file: IO[bytes]) -> bool:
    header = file.read(262)
    file.seek(0)
    return header.endswith(b"ustar")
