"""Moodle. Its headings are translated, so its worksheet is known by the order of its columns."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator
from pathlib import Path

from harness.intake.handins import Handin
from harness.lms.comments import is_own
from harness.lms.sheet import IDENTITIES, Sheet, Student, Students, name_key
from harness.lms.system import Claim, Matches, System, inner
from harness.lms.tables import key_of

_PARTICIPANT = re.compile(r"([^\d,;@]+?)(\d+)")
_NUMBER = re.compile(r"\d+([.,\u066b]\d+)?")


class Moodle(System):
    name = "Moodle"
    vagueness = 1
    takes_extra_credit = False
    # The number is a participant's or a group's. The default group has none.
    pattern = re.compile(r"(?P<name>.*?)(?:_(?P<id>\d+))?_assignsubmission_[a-z]+_?(?P<file>.*)")
    import_grades = (
        "in Moodle, open the assignment's submissions, and under Actions or Grading action choose "
        "Upload grading worksheet"
    )
    import_feedback = (
        "in the same menu of Moodle, choose Upload multiple feedback files in a zip. For group "
        "work, check the names that it then lists: older versions take a group for a participant"
    )
    import_again = (
        "Moodle skips a row that was graded after the worksheet was downloaded, as by an earlier "
        'upload. Download a fresh worksheet, or tick "Allow updating records that have been '
        'modified more recently in Moodle than in the spreadsheet."'
    )

    def pieces(self, matches: Matches) -> Iterator[Handin]:
        for entry, match in matches:
            name, number = match["name"], match["id"]
            back = f"{name.replace('_', ' ')}_{number}_assignsubmission_file/report.html"
            yield Handin(number or name, name, inner(entry, match), return_as=back * bool(number))

    def owns(self, sheet: Sheet) -> bool:
        if "identifier" in sheet.keys:
            return True
        words = {found and found[1] for found in map(_PARTICIPANT.fullmatch, sheet.down(0))}
        if len(words) != 1 or (word := words.pop()) is None or sheet.keys[0] in IDENTITIES[1:]:
            return False
        return len(word) > 3 or all(map(_NUMBER.fullmatch, sheet.down(sheet.column + 1)))

    def number(self, sheet: Sheet, row: int) -> str:
        (column,) = sheet.columns(["identifier"]) or [0]
        return re.sub(r"\D", "", sheet.table.value(row, column))

    def name_columns(self, sheet: Sheet) -> list[int]:
        return sheet.name_columns() or [1] * (sheet.column > 2 and len(set(sheet.down(1))) > 2)

    def id_columns(self, sheet: Sheet) -> list[int]:
        addresses = [c for c in range(sheet.column) if any("@" in cell for cell in sheet.down(c))]
        return sheet.columns(IDENTITIES) + addresses

    def maximum(self, sheet: Sheet, students: Students) -> str:
        """It has as many decimals as the grade item, and never a mark between thousands."""
        for column in sheet.columns(["maximumgrade"]):
            return next(filter(None, sheet.down(column)), "")
        following = sheet.table.value(students[0].row, sheet.column + 1)
        return following.replace("\u066b", ".") if _NUMBER.fullmatch(following) else ""

    def comment_column(self, sheet: Sheet) -> int | None:
        """The last, if it follows the date of grading, which is never empty."""
        for column in sheet.columns(["feedbackcomments"]):
            return column
        last = len(sheet.keys) - 1
        follows_date = all(
            cell == "-" or re.search(r"\d{4}", cell) for cell in sheet.down(last - 1)
        )
        is_free = any(not cell or is_own(cell) for cell in sheet.down(last))
        return last if last >= sheet.column + 5 and follows_date and is_free else None

    def obstacle(self, owner: System, students: Students, path: Path) -> str:
        return self.for_own_gradebook(owner, path)

    def claims(self, handins: list[Handin], sheet: Sheet, students: Students) -> list[Claim]:
        column = _group_column(sheet, {_as_in_download(one.name) for one in handins})
        if column is None:
            return [_as_participant(one, sheet, students) for one in handins]
        groups: dict[str, list[Student]] = {}
        for one in students:
            groups.setdefault(_as_in_download(sheet.table.value(one.row, column)), []).append(one)
        claims = []
        for handin in handins:
            members = groups.get(_as_in_download(handin.name), [])
            names = {sheet.table.value(one.row, column) for one in members}
            doubt = "several groups have such a name" if names else "no group has this name"
            claims.append(Claim(members, is_group=True, doubt=doubt * (len(names) != 1)))
        return claims


def _as_in_download(group: str) -> str:
    """Less what Moodle takes out of a file's name."""
    plain = re.sub(r"""&amp;|[&<>"`|':\\/*?]""", "", unicodedata.normalize("NFKC", group))
    return " ".join(plain.replace("_", " ").split())


def _group_column(sheet: Sheet, names: set[str]) -> int | None:
    """In a group assignment, the numbers of a download are those of groups, and in no column."""
    for column in sheet.columns(["group"]):
        return column
    columns = [c for c in range(2, sheet.column) if c not in sheet.name_columns()]
    hits = {c: len(names.intersection(map(_as_in_download, sheet.down(c))) - {""}) for c in columns}
    return max(hits, key=hits.__getitem__) if any(hits.values()) else None


def _as_participant(handin: Handin, sheet: Sheet, students: Students) -> Claim:
    """The name must agree as well, lest the number be a group's, or another assignment's."""
    found = students.with_number(handin.id)
    for one in found:
        cells = sheet.table.values(one.row)[: sheet.column]
        shares_word = not set(name_key(handin.name)).isdisjoint(name_key(" ".join(cells[:2])))
        if (
            sheet.column > 1
            and not shares_word
            and key_of(handin.name) not in key_of("".join(cells))
        ):
            return Claim([], doubt=f"the row with this number has another name ({cells[1]})")
    return Claim(found)


LMS = Moodle()
