"""Finding the code in whatever a student handed in."""

from __future__ import annotations

import hashlib
import os
import re
import sys
from dataclasses import dataclass, field
from itertools import islice
from pathlib import Path, PurePosixPath

from harness.checks.catalog import TASKS
from harness.common.errors import InputError
from harness.common.files import decode
from harness.common.paths import TEMPLATE
from harness.common.text import listing, printable
from harness.grading.archives import (
    MAX_ENTRIES,
    Entry,
    Refusal,
    file_entry,
    folder_entries,
    unpacked,
)

SOLVER = "solver.py"
MAX_SOURCE_BYTES = 2**20
MAX_SOURCE_FILES = 100
# What browsers, file managers and LMSs do to a name: "solver (1).py", "solver-2.py.txt".
_DECORATED = re.compile(
    r"(.+?)(?:[ _]?\(\d+\)|[- ]\d+|-[0-9a-f-]{36}|[ _-]+copy(?: \(?\d+\)?)?)*\.py(?:\.txt|\.py)?",
    re.IGNORECASE,
)
_DEFINES_TASK = re.compile(rf"^def ({'|'.join(TASKS)})\b", re.MULTILINE)
_NOT_PYTHON = (
    (re.compile(r"%PDF"), "a PDF"),
    (re.compile(r'\s*\{\s*"(cells|metadata|nbformat)"'), "a Jupyter notebook"),
    (re.compile(r"PK\x03\x04|\{\\rtf"), "a word processor's document or an archive"),
    (re.compile(r"\s*<(!doctype|html)", re.IGNORECASE), "a web page"),
    (re.compile(r"[^\x00]*\x00"), "a binary file"),
)


@dataclass
class Source:
    """A file that is run, and the student's modules that it may import."""

    file: str = ""  # its key in `files`
    path: str = ""  # where it is in the submission
    files: dict[str, str] = field(default_factory=dict)
    refusal: str = ""  # if set, there is nothing to run
    missing: bool = False  # nothing was handed in, as opposed to something unusable


@dataclass
class Submission:
    id: str
    sources: dict[str, Source]  # by the file name that the assignment asks for
    notes: list[str] = field(default_factory=list)

    def digest(self) -> str:
        return hashlib.sha256(ascii(self).encode()).hexdigest()


def read_path(path: Path, wanted: tuple[str, ...] = (SOLVER,)) -> Submission:
    """The submission in a folder, in a zip, or in one file with its helpers beside it."""
    if not path.exists():
        raise InputError(f"There is no file or folder {path}.")
    path = path.resolve()
    if path.is_dir():
        return read_entries(path.name, list(islice(folder_entries(path), MAX_ENTRIES + 1)), wanted)
    own = file_entry(path, path.name)
    if path.suffix.lower() == ".zip":
        return read_entries(path.stem, [own], wanted)
    beside = [
        file_entry(other, other.relative_to(path.parent).as_posix())
        for pattern in ("*.py", "[!.]*/*.py")
        for other in islice(path.parent.glob(pattern), MAX_ENTRIES // 4)
        if other != path and os.path.lexists(other)
    ]
    name = path.parent.name if plain_name(path.name).lower() in wanted else path.stem
    return read_entries(name, [own, *beside], wanted, chosen=own if wanted == (SOLVER,) else None)


def read_entries(
    student: str, entries: list[Entry], wanted: tuple[str, ...], chosen: Entry | None = None
) -> Submission:
    submission = Submission(printable(student, 200), {})
    for name in wanted:
        try:
            source = _Finder(
                _opened(entries, name, submission.notes), submission.notes, name
            ).source(chosen)
        except Refusal as refusal:
            source = Source(refusal=printable(str(refusal), 600))
        submission.sources[name] = source
    submission.notes = [printable(note, 600) for note in dict.fromkeys(submission.notes)]
    return submission


def plain_name(name: str) -> str:
    """A Python file's name without what copying did to it."""
    found = _DECORATED.fullmatch(name)
    return f"{found[1]}.py" if found else name


def _opened(entries: list[Entry], name: str, notes: list[str]) -> list[Entry]:
    """A zip that lies beside the file itself is a backup, and stays shut."""
    if any(entry.path == PurePosixPath(name) for entry in entries):
        zips = [entry for entry in entries if entry.path.suffix.lower() == ".zip"]
        notes += [f"{name} was graded, and {entry.path} was not opened." for entry in zips[:5]]
        entries = [entry for entry in entries if entry.path.suffix.lower() != ".zip"]
    return unpacked(entries)


def _imported_names(text: str) -> set[str]:
    """Every word on a line that imports something. Student code is never parsed out here."""
    lines = [line for line in text.replace("\\\n", " ").split("\n") if "import" in line]
    return set(re.findall(r"\w+", " ".join(lines)))


def _course_file(name: str) -> list[str]:
    return (TEMPLATE / name).read_text(encoding="utf-8").split()


class _Finder:
    def __init__(self, entries: list[Entry], notes: list[str], name: str) -> None:
        self._name = name
        self._entries = entries
        self._notes = notes

    def source(self, chosen: Entry | None) -> Source:
        name = self._name
        main = chosen or self._choose(name)
        if main is None:
            found = [str(entry.path) for entry in self._entries]
            held = f"It holds {listing(found[:6])}{' and more' * (len(found) > 6)}." * bool(found)
            if any(path.lower().endswith((".ipynb", ".pdf")) for path in found):
                held += " A notebook or a PDF cannot be run: hand in the plain Python file."
            return Source(
                refusal=printable(f"There is no {name} in the submission. {held}".strip(), 600),
                missing=True,
            )
        text = self._text(main)
        for pattern, what in _NOT_PYTHON:
            if pattern.match(text):
                raise Refusal(f"{main.path} is {what}, not Python source. Hand in plain {name}.")
        if not text.strip():
            return Source(refusal=printable(f"{main.path} is empty.", 600), missing=True)
        file = printable(main.path.name) if name == SOLVER else name
        files = {**self._helpers(main, text), file: text}
        if chosen is None and name == SOLVER:
            self._note_unused(main, files)
        return Source(file, printable(str(main.path)), files)

    def _text(self, entry: Entry) -> str:
        # Code copied from a PDF or a web page is indented with no-break spaces.
        return decode(entry.read(MAX_SOURCE_BYTES)).replace("\xa0", " ")

    def _choose(self, name: str) -> Entry | None:
        named = [e for e in self._entries if plain_name(e.path.name).lower() == name]
        if name == SOLVER and not self._real(named[:MAX_SOURCE_FILES]):
            only = [e for e in self._entries[:1] if _DECORATED.fullmatch(e.path.name)]
            named = self._real(self._solver_like()) or named or only * (len(self._entries) == 1)
        if len(named) > MAX_SOURCE_FILES:
            raise Refusal(f"The submission holds {len(named)} files that could be {name}.")
        named.sort(key=lambda entry: (len(entry.path.parts), entry.path.name != name, entry.path))
        if len(named) > 1:
            named = self._real(named) or named[:1]
        if len(named) > 1:
            both = f"{listing(str(entry.path) for entry in named[:5])} could each be your {name}"
            first, second = named[:2]
            if first.path.name != name or first.path.parent not in second.path.parent.parents:
                raise Refusal(f"{both}, and they differ. Hand in only the one that counts.")
            self._notes.append(f"{both}. {first.path} was graded, as the outermost.")
        return named[0] if named else None

    def _solver_like(self) -> list[Entry]:
        """The Python files that define a function of the assignment."""
        python = [
            entry
            for entry in sorted(self._entries, key=lambda entry: len(entry.path.parts))
            if _DECORATED.fullmatch(entry.path.name)
            and entry.size <= MAX_SOURCE_BYTES
            and not entry.is_link
        ]
        return [e for e in python[:MAX_SOURCE_FILES] if _DEFINES_TASK.search(self._text(e))]

    def _note_unused(self, main: Entry, files: dict[str, str]) -> None:
        """Work that was handed in but not graded must not vanish without a word."""
        others = [e for e in self._solver_like() if plain_name(e.path.name).lower() != SOLVER]
        unused = [str(e.path) for e in self._real(others) if self._text(e) not in files.values()]
        if unused:
            self._notes.append(f"{main.path} was graded, and not {listing(unused[:5])}.")

    def _real(self, candidates: list[Entry]) -> list[Entry]:
        """Less copies of each other, empty files and the untouched template."""
        seen: list[list[str]] = [[], _course_file(SOLVER)]
        real = []
        for entry in candidates:
            if (words := self._text(entry).split()) not in seen:
                seen.append(words)
                real.append(entry)
        return real

    def _helpers(self, main: Entry, text: str) -> dict[str, str]:
        """The Python files of the submission that the code imports."""
        waiting: dict[str, Entry] = {}
        for entry in self._entries:
            is_below = entry.path.is_relative_to(main.path.parent)
            inner = entry.path.relative_to(main.path.parent) if is_below else ".." / entry.path
            key = str(inner.with_name(plain_name(inner.name)))
            if entry != main and key.endswith(".py") and (key not in waiting or key == str(inner)):
                waiting[key] = entry
        self._set_aside(waiting)
        files: dict[str, str] = {}
        words = _imported_names(text)

        def is_imported(key: str) -> bool:
            """From the main file's folder, or from any other once sys.path has been changed."""
            stem = PurePosixPath(key).stem
            elsewhere = "sys.path" in text and f"{stem}.py" not in ("csp.py", self._name, *files)
            return re.split(r"[/.]", key)[0] in words or (elsewhere and stem in words)

        while named := list(filter(is_imported, waiting)):
            for key in named:
                files[key] = self._text(waiting.pop(key))
                words |= _imported_names(files[key])
                if len(files) > MAX_SOURCE_FILES or sum(map(len, files.values())) > 4 * 2**20:
                    raise Refusal(
                        f"The files that {main.path} imports exceed the limit of "
                        f"{MAX_SOURCE_FILES} files or 4 MB."
                    )
        return files

    def _set_aside(self, waiting: dict[str, Entry]) -> None:
        """Drop the files that would take the place of the course's or of Python's own."""
        waiting.pop(self._name, None)
        # A whole program has no template, so there a csp.py is the student's own.
        own_csp = waiting.pop("csp.py", None) if self._name == SOLVER else None
        if own_csp is not None and (
            own_csp.is_link
            or own_csp.size > MAX_SOURCE_BYTES
            or self._text(own_csp).split() != _course_file("csp.py")
        ):
            self._notes.append("Your csp.py differs from the course's. The course's was used.")
        for key in [key for key in waiting if key[:-3] in sys.stdlib_module_names]:
            del waiting[key]
            self._notes.append(f"{key} was left out: a module of Python's own has that name.")
