"""Sorting a course's starter code into the files that students write and those it gives them."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import dataclass, field
from pathlib import Path, PurePosixPath

from harness.assignment.loading import MAX_GIVEN_BYTES, MAX_GIVEN_FILES, built_in_names
from harness.assignment.settings import DEFAULT, FILE_NAME, OVERRIDES, SOLVER, Assignment
from harness.audit.samples import built_in
from harness.common.errors import InputError
from harness.common.files import decode_python
from harness.common.paths import TEMPLATE
from harness.common.text import listing, printable
from harness.intake.archives import Contents, Entry, Refusal, file_entry, folder_entries
from harness.intake.starter import Starter
from harness.intake.stubs import Function, functions_in

BLANKS, TASKS_FILE, SOLUTION = "starter", "my_tasks.py", "solution"
_THE_COURSES_OWN = (FILE_NAME, OVERRIDES, BLANKS, TASKS_FILE, SOLUTION, "cases", "instances")
_NO_DATA = (".pdf", ".md", ".rst", ".doc", ".docx", ".html", ".ipynb", ".pyc", ".toml", ".sh")
_ABOUT_THE_PROJECT = ("readme", "license", "requirements", "makefile")


@dataclass
class Taken:
    blanks: dict[str, bytes] = field(default_factory=dict)
    given: dict[str, bytes] = field(default_factory=dict)
    remarks: list[str] = field(default_factory=list)

    @property
    def given_names(self) -> list[str]:
        """With a folder in place of its files."""
        return list(dict.fromkeys(name.partition("/")[0] for name in self.given))


class StarterCode:
    def __init__(self, path: Path, *, skip: Path | None = None) -> None:
        if not path.exists():
            raise InputError(f"There is no file or folder {path}.")
        whole = path.resolve()
        own = folder_entries(whole, skip=skip) if whole.is_dir() else [file_entry(whole, path.name)]
        contents = Contents.of(list(own))
        self._path, self.name = path, whole.stem
        self._entries = sorted(contents.entries, key=lambda e: (len(e.path.parts), e.path))
        self._python: dict[str, Entry] = {}  # of each name, the outermost
        for entry in self._entries:
            if entry.path.suffix == ".py":
                self._python.setdefault(entry.path.name, entry)
        if not self._python:
            cause = "".join(f" {obstacle}" for obstacle in contents.obstacles[:1])
            raise InputError(printable(f"{path} holds no Python file.{cause}"))

    def recognized(self) -> str | None:
        """The built-in assignment that it is the starter code of."""
        for assignment in map(built_in, built_in_names()):
            has_given = self._python.keys() >= set(assignment.trusted)
            if assignment.trusted and has_given and self._python.keys() & assignment.hand_in:
                return assignment.form
        return DEFAULT if SOLVER in self._python and self._has_our_csp() else None

    def for_built_in(self, assignment: Assignment) -> Taken:
        if lacking := [name for name in assignment.trusted if name not in self._python]:
            raise InputError(
                f"{self._path} holds no {listing(lacking)}, so it is not the starter code of "
                f"{assignment.form}. Leave out --assignment to start a course of your own."
            )
        found = [name for name in assignment.hand_in if name in self._python]
        taken, starter = self._taken(found, assignment.trusted), Starter.of(assignment)
        for name in found:
            if name not in starter.functions:  # the template makes its own
                del taken.blanks[name]
            elif not starter.is_untouched(name, decode_python(taken.blanks[name])):
                del taken.blanks[name]
                taken.remarks.append(
                    f"{name} has been worked on, so it was not taken. A kit gets stubs instead."
                )
        return taken

    def for_own_course(self) -> Taken:
        """Students hand in the files that leave something to write."""
        names = [name for name, e in self._python.items() if self._is_module(e)]
        blank = [name for name in names if self._leaves_work(self._python[name])]
        if not blank:
            raise InputError(
                f"No file in {self._path} has a function left to write, so there is no telling "
                "what students hand in. Give each such function `raise NotImplementedError` as "
                "its body, or a TODO comment."
            )
        given = [name for name in names if name not in blank]
        return self._taken(blank, given, with_packages=True)

    def _taken(
        self, hand_in: Collection[str], given: Collection[str], *, with_packages: bool = False
    ) -> Taken:
        taken, used = Taken(), [self._python[name] for name in (*hand_in, *given)]
        taken.blanks = {name: self._read(self._python[name]) for name in hand_in}
        groups = {name: {name: self._python[name]} for name in given}
        groups |= self._beside(used, with_packages)
        for top, files in groups.items():
            size = sum(e.size for e in files.values()) + sum(map(len, taken.given.values()))
            if top.lower() in _THE_COURSES_OWN:
                taken.remarks.append(f"{top} was not taken: a course has its own of that name.")
            elif len(files) + len(taken.given) > MAX_GIVEN_FILES or size > MAX_GIVEN_BYTES:
                taken.remarks.append(
                    f"{top} was not taken: the limit is {MAX_GIVEN_FILES} files and "
                    f"{MAX_GIVEN_BYTES >> 20} MB."
                )
            else:
                taken.given |= {name: self._read(entry) for name, entry in files.items()}
            used += files.values()
        left = [name for name, entry in self._python.items() if entry not in used]
        if left:
            more = [f"{len(left) - 6} more"] * (len(left) > 6)
            taken.remarks.append(f"Left out: {listing(left[:6] + more)}.")
        return taken

    def _beside(self, code: list[Entry], with_packages: bool) -> dict[str, dict[str, Entry]]:
        """Data files and folders, and packages, that lie beside the code or beside its folders."""
        homes = {entry.path.parent for entry in code}
        common = [p for home in homes for p in home.parents if all(p in h.parents for h in homes)]
        homes |= set(common[:1]) if len(homes) > 1 else set()
        groups: dict[PurePosixPath, dict[str, Entry]] = {}
        for home in sorted(homes):
            for entry in (entry for entry in self._entries if home in entry.path.parents):
                inner = entry.path.relative_to(home)
                groups.setdefault(home / inner.parts[0], {})[str(inner)] = entry
        found: dict[str, dict[str, Entry]] = {}
        for top, files in groups.items():
            is_package = f"{top.name}/__init__.py" in files and not _is_test(top.name)
            data = {name: entry for name, entry in files.items() if _is_data(entry.path)}
            if is_package and with_packages:
                found.setdefault(top.name, files)
            elif data and not any(name.endswith(".py") for name in files):
                found.setdefault(top.name, data)
        return found

    def _is_module(self, entry: Entry) -> bool:
        """One that is imported by its own name: no test, and no part of a package."""
        packages = {e.path.parent for e in self._entries if e.path.name == "__init__.py"}
        top = next(iter(self._python.values())).path.parent
        inner = [folder for folder in entry.path.parents if top in folder.parents]
        is_apart = any(folder in packages or _is_test(folder.name) for folder in inner)
        stem = entry.path.stem
        return stem.isidentifier() and stem != "__init__" and not (is_apart or _is_test(stem))

    def _leaves_work(self, entry: Entry) -> bool:
        return bool(to_write(decode_python(self._read(entry))))

    def _has_our_csp(self) -> bool:
        own = decode_python(self._read(self._python["csp.py"])) if "csp.py" in self._python else ""
        return own.split() == (TEMPLATE / "csp.py").read_text(encoding="utf-8").split()

    def _read(self, entry: Entry) -> bytes:
        try:
            return entry.read(MAX_GIVEN_BYTES)
        except Refusal as refusal:
            raise InputError(printable(f"{self._path}: {refusal}")) from None


def to_write(text: str) -> list[Function]:
    """The functions that a starter leaves to the student. An abstract method is the course's."""
    lines = text.split("\n")
    return [
        one
        for one in functions_in(text)
        if (one.is_blank or one.is_marked) and "abstractmethod" not in lines[one.lines.start - 1]
    ]


def _is_test(name: str) -> bool:
    words = set(name.lower().split("_"))
    return not words.isdisjoint(("test", "tests", "conftest", "autograder"))


def _is_data(path: PurePosixPath) -> bool:
    return path.suffix.lower() not in _NO_DATA and path.stem.lower() not in _ABOUT_THE_PROJECT
