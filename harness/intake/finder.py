"""Choosing one file, and those that it imports, from whatever a student handed in."""

from __future__ import annotations

import re
import sys
from collections.abc import Collection, Iterable
from contextlib import suppress
from functools import cache
from itertools import islice
from pathlib import PurePosixPath

from harness.assignment.settings import SOLVER
from harness.common.files import decode_python
from harness.common.paths import TEMPLATE
from harness.common.text import listing, printable
from harness.intake import notebooks
from harness.intake.archives import (
    Contents,
    Damaged,
    Entry,
    Refusal,
    Rivals,
    Unreadable,
)
from harness.intake.file_names import DECORATED, misspelling, plain_name, stands_for
from harness.intake.starter import Starter
from harness.intake.submission import Source
from harness.intake.written_files import Origin, cell_notes, redefined, written_entry

MAX_SOURCE_BYTES = 2**20
MAX_SOURCE_FILES = 100
MAX_CODE_BYTES = 4 * 2**20  # of a file with all that it imports
NO_STARTER = Starter()
_DEFINITION = re.compile(r"^def (\w+)", re.MULTILINE)
_TEMPLATE_LINE = re.compile(
    r"$|#|raise NotImplementedError$|def .*:$|from (__future__|collections.abc|random|csp) import"
)
_NOT_PYTHON = (
    (re.compile(r"%PDF"), "a PDF"),
    (re.compile(r"PK\x03\x04|\{\\rtf"), "a word processor's document or an archive"),
    (re.compile(r"\s*<(!doctype|html)", re.IGNORECASE), "a web page"),
    (re.compile(r"[^\x00]*\x00"), "a binary file"),
)


def _is_notebook(entry: Entry) -> bool:
    return plain_name(entry.path.name).endswith(notebooks.ENDING)


def _imported_names(text: str) -> set[str]:
    """Every word on a line that imports something. Student code is never parsed out here."""
    lines = [line for line in text.replace("\\\n", " ").split("\n") if "import" in line]
    return set(re.findall(r"\w+", " ".join(lines)))


@cache
def _course_file(name: str) -> str:
    return (TEMPLATE / name).read_text(encoding="utf-8")


def is_untouched(text: str) -> bool:
    """Whether it is a template, of any edition, in which no function has been written."""
    if "raise NotImplementedError" not in text:
        return False
    code = "".join(text.split('"""')[::2])
    return all(_TEMPLATE_LINE.match(line.strip()) for line in code.split("\n"))


def _notebook_in(entry: Entry, text: str) -> notebooks.Notebook | None:
    """None for plain Python, which may bear a notebook's name as well."""
    was_one = text.strip()[:1] == "{" or '"cell_type"' in text or "\0" in text
    if not (notebooks.is_notebook(text) or (_is_notebook(entry) and was_one)):
        return None
    try:
        notebook = notebooks.read_notebook(text)
    except notebooks.TooLarge as limit:
        raise Refusal(f"{entry.path} holds more than the limit of {limit}.") from None
    except ValueError as error:
        raise Damaged(f"{entry.path} is a damaged Jupyter notebook: {error}.") from None
    if notebook == notebooks.Notebook():
        raise Refusal(f"{entry.path} is a Jupyter notebook without code.")
    return notebook


class Finder:
    """A file that cannot be used is passed over. That matters only if no other will do."""

    def __init__(
        self,
        contents: Contents,
        notes: list[str],
        name: str,
        functions: Collection[str] = (),
        starter: Starter = NO_STARTER,
    ) -> None:
        self._name, self._notes, self._starter = name, notes, starter
        self._functions = set(functions or _DEFINITION.findall(_course_file(SOLVER)))
        self._entries, self._depths = contents.entries, dict(contents.depths)
        self._obstacles = list(contents.obstacles)
        self._texts: dict[Entry, str] = {}
        self._notebooks: dict[Entry, notebooks.Notebook] = {}
        self._origins: dict[Entry, Origin] = {}  # of the files that notebooks write
        self._add_written_files()

    def met_damage(self) -> bool:
        return any(isinstance(obstacle, Damaged) for obstacle in self._obstacles)

    def _add_written_files(self) -> None:
        """A file that was handed in goes before a cell that writes it, unless it holds no work."""
        handed_in, replaced = {entry.path: entry for entry in self._entries}, set()
        books = [e for e in self._entries if _is_notebook(e) or e.path.name == self._name]
        for book in sorted(books, key=self._rank)[:MAX_SOURCE_FILES]:
            with suppress(Refusal):
                self._text(book)
            files = self._notebooks[book].written if book in self._notebooks else {}
            for name, (text, cells, appends) in islice(files.items(), MAX_SOURCE_FILES):
                if (old := handed_in.get(book.path.parent / name)) is not None:
                    if old != book and self._real([old]):
                        if text.split() != self._text(old).split():
                            self._notes.append(
                                f"The {old.path} that was handed in counts, and not the other "
                                f"one that is written by {Origin(book, name, cells)}."
                            )
                        continue
                    text = self._text_if_any(old) + "\n" + text if appends else text
                    replaced.add(old)
                entry = written_entry(origin := Origin(book, name, cells), text)
                self._origins[entry], self._depths[entry.path] = origin, self._depths[book.path]
        self._entries = [*(e for e in self._entries if e not in replaced), *self._origins]

    def source(self, chosen: Entry | None, wanted: tuple[str, ...]) -> Source:
        name = self._name
        written = [entry for entry, origin in self._origins.items() if origin.notebook == chosen]
        main = self.choose(name, [chosen, *written]) if chosen and written else None
        main = main or chosen or self.choose(name)
        if main is None or (chosen is None and self._is_starters(main)):
            main = self._misnamed(wanted, main) or main
        if main is None and name == SOLVER and len(self._entries) == 1:
            main = (
                self._entries[0] if DECORATED.fullmatch(self._entries[0].path.name[:300]) else None
            )
        if chosen is None and self._obstacles and not (main and self._real([main])):
            raise max(self._obstacles, key=lambda obstacle: isinstance(obstacle, Unreadable))
        if main is None:
            self._note_cells(self._notebooks, {})
            found = [str(entry.path) for entry in self._entries if entry not in self._origins]
            names = [stands_for(entry.path.name) for entry in self._entries]
            held = f"It holds {listing(found[:6])}{' and more' * (len(found) > 6)}." * bool(found)
            if any(path.lower().endswith(".pdf") for path in found):
                held += " A PDF cannot be run: hand in the plain Python file."
            return Source(
                refusal=printable(f"There is no {name} in the submission. {held}".strip(), 600),
                missing=True,
                strays=any(n.endswith(".py") and n not in wanted for n in names),
            )
        text = self._text(main)
        for pattern, what in _NOT_PYTHON:
            if pattern.match(text):
                raise Refusal(f"{main.path} is {what}, not Python source. Hand in plain {name}.")
        if not text.strip():
            self._note_cells(self._notebooks, {})
            lack = "has no cell that runs as Python" if main in self._notebooks else "is empty"
            return Source(refusal=printable(f"{main.path} {lack}.", 600), missing=True)
        self._require_one_version(main)
        file = printable(main.path.name) if name == SOLVER or _is_notebook(main) else name
        files = {**self._helpers(main, text), file: text}
        writers = [one.notebook for e, one in self._origins.items() if self._is_among(e, files)]
        self._note_cells([main, *writers], files)
        if (home := self._home(main)) != main and self._notebooks[home].code:
            self._notes.append(f"{main.path} was graded, so no other cell of {home.path} was run.")
        if chosen is None and name == SOLVER:
            self._note_unused(main, files)
        self._notes += [f"{obstacle} It was left out." for obstacle in self._obstacles[:5]]
        return Source(file, printable(str(main.path)), files)

    def _require_one_version(self, main: Entry) -> None:
        if (origin := self._origins.get(main)) is None or self._name != SOLVER:
            return
        if names := redefined(self._notebooks[origin.notebook], self._text(main), self._functions):
            raise Rivals(
                f"{origin.name}, as written by {origin}, and the notebook's other cells could "
                f"each be your {SOLVER}, and they differ in {listing(names)}."
            )

    def _is_among(self, entry: Entry, files: dict[str, str]) -> bool:
        text = self._text_if_any(entry)
        return any(key.endswith(entry.path.name) and files[key] == text for key in files)

    def _note_cells(self, entries: Iterable[Entry], files: dict[str, str]) -> None:
        used = [origin for entry, origin in self._origins.items() if self._is_among(entry, files)]
        for book in [entry for entry in dict.fromkeys(entries) if entry in self._notebooks]:
            names = [origin.name for origin in used if origin.notebook == book]
            self._notes += cell_notes(book, self._notebooks[book], names)

    def _is_starters(self, entry: Entry) -> bool:
        return self._starter.is_untouched(self._name, self._text_if_any(entry))

    def _misnamed(self, wanted: tuple[str, ...], blank: Entry | None) -> Entry | None:
        """A file under nearly its name. The template's is known by its functions instead."""
        name, is_known = self._name, self._name in self._starter.functions
        if (name == SOLVER and not is_known) or name in self._starter.given:
            return None
        others = self._real(self._like_the_file(wanted)) if is_known else self._entries
        near = misspelling(name.lower(), (entry.path.name for entry in others), wanted)
        main = self.choose(near) if near else None
        present = {stands_for(entry.path.name) for entry in self._entries} - {name.lower()}
        # Beside a file that was asked for, a further one is no reason to think that it is this.
        if is_known and not main and present.isdisjoint(map(str.lower, self._starter.functions)):
            main = next(iter(others), None)
            if len(others) > 1:
                paths = listing(str(entry.path) for entry in others[:5])
                raise Rivals(f"{paths} could each be your {name}, and they differ.")
        if main and not (is_known and len(self._entries) == 1):  # a lone file needs no name
            cause = f"{blank.path} is untouched" if blank else f"There is no {name}"
            self._notes.append(f"{cause}, so {main.path} was graded in its place.")
        return main

    def _like_the_file(self, wanted: tuple[str, ...]) -> list[Entry]:
        """Those that define one of its functions, and are none of the assignment's other files."""
        taken = {name.lower() for name in (*wanted, *self._starter.given)}
        code = [entry for entry in self._entries if DECORATED.fullmatch(entry.path.name[:300])]
        code = [entry for entry in code if stands_for(entry.path.name) not in taken]
        code = sorted(code, key=self._rank)[:MAX_SOURCE_FILES]
        return [e for e in code if self._starter.is_meant_as(self._name, self._text_if_any(e))]

    def _text(self, entry: Entry) -> str:
        if entry not in self._texts:
            limit = notebooks.MAX_NOTEBOOK_BYTES if _is_notebook(entry) else MAX_SOURCE_BYTES
            text = decode_python(entry.read(limit))
            if notebook := _notebook_in(entry, text):
                self._notebooks[entry], text = notebook, notebook.code
            if len(text) > MAX_SOURCE_BYTES:
                raise Refusal(f"The code in {entry.path} is larger than the limit of 1 MB.")
            # Code copied from a PDF or a web page is indented with no-break spaces.
            self._texts[entry] = text.replace("\xa0", " ")
        return self._texts[entry]

    def _text_if_any(self, entry: Entry) -> str:
        try:
            return self._text(entry)
        except Refusal as refusal:
            if isinstance(refusal, Unreadable) or stands_for(entry.path.name) == self._name:
                known = map(str, self._obstacles)
                self._obstacles += [refusal] * (str(refusal) not in known)
            return ""

    def _rank(self, entry: Entry) -> tuple[int, bool, PurePosixPath]:
        return len(entry.path.parts), entry.path.name != self._name, entry.path

    def choose(self, name: str, among: list[Entry] | None = None) -> Entry | None:
        among = among or self._entries
        named = [entry for entry in among if stands_for(entry.path.name) == name.lower()]
        named = sorted(named, key=self._rank)[:MAX_SOURCE_FILES]
        for first in named[:1]:
            try:
                self._text(first)
            except Unreadable:
                # An old copy must not be graded in its place. A Python file would go first anyway.
                if not _is_notebook(first) or all(map(_is_notebook, self._real(named))):
                    raise
            except Refusal:
                pass
        real = self._real(named)
        is_known = name in self._starter.functions
        if name == SOLVER and not is_known and not any(map(self._defines_task, real)):
            # A file of that name may only import the work, which then comes along as a helper.
            imports = any(map(self._may_import_work, real))
            real = real if imports else self._real(self._solver_like(among)) or real
        if not real:
            return next(iter(named), None)
        first, *others = self._likeliest(real)
        # What became of a notebook's cells has notes of its own.
        beside = [e for e in real if e == first or self._home(e) != self._home(first)]
        rivals = [first, *others] if others else beside
        if len(rivals) > 1:
            both = f"{listing(str(entry.path) for entry in rivals[:5])} could each be your {name}"
            if others and (
                first.path.name != name or first.path.parent not in others[0].path.parent.parents
            ):
                raise Rivals(f"{both}, and they differ.")
            self._notes.append(
                f"{both}. {first.path} was graded{', as the outermost' * bool(others)}."
            )
        return first

    def _home(self, entry: Entry) -> Entry:
        """The file that was handed in, and that this one is or comes from."""
        return self._origins[entry].notebook if entry in self._origins else entry

    def _may_import_work(self, entry: Entry) -> bool:
        text = self._text(entry)
        if entry not in map(self._home, self._origins):
            return "import" in text
        stems = {other.path.stem for other in self._solver_like(self._entries)}
        return not stems.isdisjoint(_imported_names(text))

    def _form(self, entry: Entry) -> int:
        """A Python file, the cells that write the wanted file, a notebook, then its other files."""
        if entry in self._origins:
            return 1 if stands_for(entry.path.name) == self._name else 3
        return 2 * _is_notebook(entry)

    def _likeliest(self, real: list[Entry]) -> list[Entry]:
        """Less a library's file of that name, a notebook beside the file, and packed copies."""
        work = [entry for entry in real if self._defines_task(entry)]
        real = [
            e for e in real if e in work or not work or self._rank(e)[0] <= self._rank(work[0])[0]
        ]
        standing = {entry: (self._depths[entry.path], self._form(entry)) for entry in real}
        return [entry for entry in real if standing[entry] == min(standing.values())]

    def _defines_task(self, entry: Entry) -> bool:
        if self._name in self._starter.functions:
            return self._starter.is_meant_as(self._name, self._text_if_any(entry))
        return not self._functions.isdisjoint(_DEFINITION.findall(self._text_if_any(entry)))

    def _solver_like(self, among: list[Entry]) -> list[Entry]:
        """The Python files and notebooks that define a function of the assignment."""
        code = [entry for entry in among if DECORATED.fullmatch(entry.path.name[:300])]
        return list(filter(self._defines_task, sorted(code, key=self._rank)[:MAX_SOURCE_FILES]))

    def _note_unused(self, main: Entry, files: dict[str, str]) -> None:
        """Work that was handed in but not graded must not vanish without a word."""
        others = [e for e in self._solver_like(self._entries) if self._home(e) != self._home(main)]
        others = [e for e in others if stands_for(e.path.name) != SOLVER]
        unused = [e for e in self._real(others) if self._text(e) not in files.values()]
        if paths := list(dict.fromkeys(str(self._home(entry).path) for entry in unused)):
            self._notes.append(f"{main.path} was graded, and not {listing(paths[:5])}.")

    def _real(self, candidates: list[Entry]) -> list[Entry]:
        """Less copies of each other, empty files, unusable ones and the untouched template."""
        seen: list[list[str]] = [[]]
        real = []
        for entry in candidates:
            text = self._text_if_any(entry)
            if text.split() not in seen and not (is_untouched(text) or self._is_starters(entry)):
                seen.append(text.split())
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
                entry = waiting.pop(key)
                try:
                    files[key] = self._text(entry)
                except Unreadable:
                    raise
                except Refusal as refusal:
                    self._obstacles.append(refusal)
                    continue
                words |= _imported_names(files[key])
                if len(files) > MAX_SOURCE_FILES or sum(map(len, files.values())) > MAX_CODE_BYTES:
                    del files[key]
                    self._notes.append(
                        f"The files that {main.path} imports exceed the limit of "
                        f"{MAX_SOURCE_FILES} files or {MAX_CODE_BYTES >> 20} MB. "
                        f"{entry.path} and the rest were left out."
                    )
                    return files
        return files

    def _set_aside(self, waiting: dict[str, Entry]) -> None:
        """Drop the files that would take the place of the course's or of Python's own."""
        waiting.pop(self._name, None)
        # A whole program has no template, so there a csp.py is the student's own.
        own_csp = waiting.pop("csp.py", None) if self._name == SOLVER else None
        if (
            own_csp is not None
            and self._text_if_any(own_csp).split() != _course_file("csp.py").split()
        ):
            self._notes.append("Your csp.py differs from the course's. The course's was used.")
        for key in [key for key in waiting if key[:-3] in sys.stdlib_module_names]:
            del waiting[key]
            self._notes.append(f"{key} was left out: a module of Python's own has that name.")
