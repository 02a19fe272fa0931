"""What a module in `systems/` says about its LMS. The defaults are those of a plain folder."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from pathlib import Path, PurePosixPath
from typing import NamedTuple

from harness.intake.archives import Entry
from harness.intake.handins import Download, Handin
from harness.lms.sheet import IDENTITIES, Sheet, Student, Students
from harness.lms.tables import identity

Matches = list[tuple[Entry, re.Match[str]]]


class Claim(NamedTuple):
    """The rows that a submission may be meant for."""

    students: list[Student]
    is_group: bool = False  # it is meant for all of them
    doubt: str = ""  # why none may be filled


class System:
    name = "folder"
    vagueness = 0  # one whose marks others may bear too is asked later
    pattern: re.Pattern[str] | None = None  # of a name at the top of its download
    takes_extra_credit = True  # a grade above the maximum
    # In its own menu words:
    import_grades = "import it as your LMS's gradebook"
    import_feedback = ""
    import_again = ""  # what to know when a gradebook is imported for a second time

    # The download

    def download(self, entries: list[Entry]) -> Download | None:
        """With a handin for each file or upload, if most names at the top follow the pattern."""
        if self.pattern is None:
            return None
        entries = [entry for entry in entries if str(entry.path) != "index.html"]
        tops = {entry.path.parts[0] for entry in entries}
        found = {top: match for top in tops if (match := self.pattern.fullmatch(top))}
        if not found or 2 * len(found) < len(tops):
            return None
        matches = [(e, found[e.path.parts[0]]) for e in entries if e.path.parts[0] in found]
        unplaced = [
            f"{entry.path}: its name does not follow the pattern of a {self.name} download."
            for entry in entries
            if entry.path.parts[0] not in found
        ]
        return Download(self.name, list(self.pieces(matches)), unplaced)

    def pieces(self, matches: Matches) -> Iterable[Handin]:
        return ()

    # The gradebook

    def owns(self, sheet: Sheet) -> bool:
        return False

    def students(self, sheet: Sheet) -> Iterator[Student]:
        id_columns, name_columns = self.id_columns(sheet), self.name_columns(sheet)
        for row in sheet.body:
            number = identity(self.number(sheet, row))
            ids = {number, *(identity(sheet.table.value(row, c)) for c in id_columns)} - {""}
            name = " ".join(sheet.table.value(row, column) for column in name_columns)
            if ids:
                yield Student(row, name.strip(), number, frozenset(ids))

    def id_columns(self, sheet: Sheet) -> list[int]:
        return sheet.columns(IDENTITIES)

    def name_columns(self, sheet: Sheet) -> list[int]:
        return sheet.name_columns()

    def number(self, sheet: Sheet, row: int) -> str:
        return ""

    def maximum(self, sheet: Sheet, students: Students) -> str:
        """As the sheet writes it, without any mark between thousands. Empty if it does not."""
        found = re.search(
            r"(?:\[[^\d\]]*|<[^\d>]*:|max\W*_?points\W*)(\d[\d.,]*)", sheet.heading.lower()
        )
        return without_thousands(found[1]) if found else ""

    def comment_column(self, sheet: Sheet) -> int | None:
        return None

    def columns_to_drop(self, sheet: Sheet) -> list[int]:
        return []

    # From a download of this LMS to any gradebook

    def obstacle(self, owner: System, students: Students, path: Path) -> str:
        """Why no submission could ever find its row in this gradebook, if none could."""
        return ""

    def claims(self, handins: list[Handin], sheet: Sheet, students: Students) -> list[Claim]:
        return [Claim(students.with_ids([one.id, *one.aliases])) for one in handins]

    def for_own_gradebook(self, owner: System, path: Path) -> str:
        """An obstacle, for an LMS whose downloads carry a number that means nothing elsewhere."""
        return "" if owner is self else f"The download is from {self.name}, but {path} is not."

    # The way back

    def feedback(self, name: str, folder: Path) -> bytes:
        """The content of a file for the bulk upload, from a student's folder of results."""
        return (folder / "report.html").read_bytes()


def inner(entry: Entry, match: re.Match[str]) -> list[Entry]:
    """The entry under the name that the student gave it."""
    return [entry.moved(PurePosixPath(match["file"] or "", *entry.path.parts[1:]))]


def without_thousands(number: str) -> str:
    """For an LMS that never writes three decimals after a comma."""
    plain = re.sub(r"[.,\s](?=\d{3}\b.*[.,])", "", number)
    return plain.replace(",", "") if re.fullmatch(r"\d{1,3},\d{3}", plain) else plain
