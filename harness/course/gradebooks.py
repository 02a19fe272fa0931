"""Filling a column of the instructor's export from Canvas, Moodle, Blackboard or Brightspace."""

from __future__ import annotations

import re
import unicodedata
from collections import Counter
from dataclasses import dataclass, field
from decimal import Decimal
from pathlib import Path

from harness.common.errors import InputError, did_you_mean
from harness.common.text import printable
from harness.course.tables import HEADER_SEARCH, read_table
from harness.report.pages import ClassSummary, Row

NO_ROW = "Submissions without a row in the gradebook; enter these by hand"
NO_SUBMISSION = "Students in the gradebook without a submission; their cells are as they were"
LEFT_ALONE = "Cells left as they were"
# What LMSs add to a column's name: " (771204)", " [Total Pts: …] |660123", " Points Grade <…>".
_DECORATION = re.compile(r" \(\d+\)$| \[.*$| ?\|\d+$| points grade( <.*>)?$")
_MAXIMUM_IN_HEADING = re.compile(r"(?:\[[^\d\]]*|max\W*_?points\W*)(\d[\d.,]*)")
_PARTICIPANT = re.compile(r"[^\d,;]+?(\d+)")
_IDENTITIES = (
    *("id", "sisuserid", "sisloginid", "username", "studentid", "orgdefinedid"),
    *("idnumber", "email", "emailaddress"),
)
_NAMES = (("student",), ("fullname",), ("firstname", "lastname"))
# The one column that holds the number in each LMS's downloads. Elsewhere it means nothing.
_OWN_NUMBER = ("Canvas", "Moodle")


def _key(heading: str) -> str:
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKC", heading).casefold())


def _name_key(name: str) -> tuple[str, ...]:
    return tuple(sorted(re.findall(r"\w+", unicodedata.normalize("NFKC", name).casefold())))


def _identity(text: str) -> str:
    plain = unicodedata.normalize("NFKC", text).lstrip("#'").casefold()
    return re.sub(r"^(\d+)\.0+$", r"\1", plain)  # as a spreadsheet may rewrite a number


@dataclass
class _Student:
    row: int
    name: str
    number: str  # Canvas's ID, or Moodle's participant number
    identities: set[str] = field(default_factory=set)


class Gradebook:
    """Opening one checks all that can be checked before anyone is graded."""

    def __init__(self, path: Path, column: str) -> None:
        self.name = path.name
        self._table = read_table(path)
        self._header, self._column = self._find_column(column)
        self._keys = [_key(heading) for heading in self._table.values(self._header)]
        self._body = [
            row
            for row in range(self._header + 1, len(self._table.rows))
            if any(self._table.values(row))
        ]
        self._participants = self._participant_column()
        self.lms = self._which_lms()
        self._students = [one for row in self._body if (one := self._student(row)) is not None]
        if not self._students:
            raise InputError(f"{path} lists no students under its header.")
        self._stated = self._maximum_text()
        self.maximum = self._number(self._stated) if self._stated else None

    def require_matchable(self, source: str) -> None:
        """Refuse a download of which no submission could ever find its row."""
        if source == "Brightspace" and not any(one.name for one in self._students):
            raise InputError(
                f"A Brightspace download is matched by name, but {self._table.path} has no names. "
                "Export it again with First Name and Last Name."
            )
        if source in _OWN_NUMBER and source != self.lms:
            raise InputError(f"The download is from {source}, but {self._table.path} is not.")

    def filled(self, summary: ClassSummary, source: str) -> bytes:
        """The file with the scores in it. Whatever was not filled is noted in the summary."""
        candidates = self._candidates(summary.rows, source)
        claims = Counter(one.row for found in candidates for one in found)
        values: dict[int, str] = {}
        if self.maximum is None:
            line = f"{self.name} states no maximum, so they are out of {summary.max_score:g}."
            summary.note("The scores to upload are not scaled", line)
        for row, found in zip(summary.rows, candidates):
            who = f"{row.id} {row.name}".strip()
            if len(found) != 1 or claims[found[0].row] > 1:
                doubt = "more than one row or submission could be meant" if found else "no row"
                summary.note(NO_ROW, f"{who}: {doubt}.")
            elif self._table.value(found[0].row, self._column).upper() == "EX":
                summary.note(LEFT_ALONE, f"{who} is excused.")
            elif row.score is None:
                summary.note(LEFT_ALONE, f"{who} has no score, since the grader failed.")
            else:
                values[found[0].row] = self._scaled(row.score, summary.max_score)
        for one in self._students:
            if one.row not in claims:
                label = one.number or min(one.identities, default="")
                summary.note(NO_SUBMISSION, printable(f"{one.name} {label}".strip(), 200))
        return self._table.with_column(self._column, values)

    def _find_column(self, wanted: str) -> tuple[int, int]:
        table, name = self._table, " ".join(wanted.split()).casefold()
        rows = range(min(HEADER_SEARCH, len(table.rows)))
        widest = max(sum(map(bool, table.values(row))) for row in rows)
        for row in rows:
            headings = [heading.casefold() for heading in table.values(row)]
            if sum(map(bool, headings)) < max(2, widest / 2):
                continue  # a title
            for shown in (headings, [_DECORATION.sub("", heading) for heading in headings]):
                columns = [place for place, one in enumerate(shown) if _key(one) == _key(name)]
                exact = [place for place in columns if shown[place] == name] or columns
                if len(exact) == 1:
                    return row, exact[0]
                if exact:
                    both = " and ".join(repr(table.value(row, place)) for place in exact)
                    raise InputError(
                        f"{table.path} has the columns {both}. Give the whole heading."
                    )
        headings = max((table.values(row) for row in rows), key=lambda row: sum(map(bool, row)))
        advice = did_you_mean(wanted, [_DECORATION.sub("", heading) for heading in headings])
        raise InputError(
            f"{table.path} has no column {wanted!r}.{advice} "
            f"Its columns are: {', '.join(headings)[:600]}"
        )

    def _participant_column(self) -> int | None:
        """Moodle's headings are translated, but its first column is always a word and a number."""
        if "identifier" in self._keys:
            return self._keys.index("identifier")
        found = [_PARTICIPANT.fullmatch(self._table.value(row, 0)) for row in self._body]
        words = {match[0].removesuffix(match[1]) if match else "" for match in found}
        is_moodle = (
            len(words) == 1 and len(words.pop()) > 3 and self._keys[0] not in _IDENTITIES[1:]
        )
        return 0 if is_moodle else None

    def _which_lms(self) -> str:
        if {"student", "id"} <= set(self._keys):
            return "Canvas"
        if self._participants is not None:
            return "Moodle"
        if set(self._keys).isdisjoint(_IDENTITIES):
            raise InputError(
                f"{self._table.path} has no column that identifies students, such as ID, "
                "Identifier, Username or OrgDefinedId. Is it the export as the LMS wrote it?"
            )
        return "Brightspace" if "endoflineindicator" in self._keys else "Blackboard"

    def _cell(self, row: int, key: str) -> str:
        return self._table.value(row, self._keys.index(key)) if key in self._keys else ""

    def _student(self, row: int) -> _Student | None:
        number = self._cell(row, "id") if self.lms == "Canvas" else ""
        if self._participants is not None:
            number = re.sub(r"\D", "", self._table.value(row, self._participants))
        identities = {_identity(self._cell(row, key)) for key in _IDENTITIES} | {number}
        identities.discard("")
        names = (" ".join(self._cell(row, key) for key in keys).strip() for keys in _NAMES)
        if not identities or self._table.values(row) == self._table.values(self._header):
            return None
        return _Student(row, next(filter(None, names), ""), _identity(number), identities)

    def _maximum_text(self) -> str:
        table, column = self._table, self._column
        if self.lms == "Canvas":
            students = {one.row for one in self._students}
            rows = [r for r in self._body if r not in students]
            possible = [r for r in rows if _key(self._cell(r, "student")) == "pointspossible"]
            possible = possible or [r for r in rows if table.value(r, column)[:1].isdigit()]
            return table.value(possible[0], column) if possible else ""
        if self.lms == "Moodle":
            if "maximumgrade" in self._keys:
                stated = (self._cell(one.row, "maximumgrade") for one in self._students)
                return next(filter(None, stated), "")
            following = table.value(self._students[0].row, column + 1)
            return following if re.fullmatch(r"[\d.,]+", following) else ""
        found = _MAXIMUM_IN_HEADING.search(table.value(self._header, column).casefold())
        return found[1] if found else ""

    def _number(self, text: str) -> Decimal:
        plain = re.sub(r"[.,\s](?=\d{3}\b.*[.,])", "", text)  # a mark between thousands
        if re.fullmatch(r"\d{1,3},\d{3}", plain):  # no LMS writes three decimals after a comma
            plain = plain.replace(",", "")
        if not re.fullmatch(r"\d+([.,]\d+)?", plain) or not Decimal(plain.replace(",", ".")):
            raise InputError(
                f"{self._table.path}: the column's maximum is {text!r}, which scores cannot be "
                "scaled to. Set its points in the LMS, and export again."
            )
        return Decimal(plain.replace(",", "."))

    def _candidates(self, rows: list[Row], source: str) -> list[list[_Student]]:
        index: dict[object, list[_Student]] = {}
        for one in self._students:
            keys: list[object] = list(one.identities)
            if source in _OWN_NUMBER:
                keys = [one.number]
            elif source == "Brightspace":  # its downloads carry a number that no gradebook has
                keys = [_name_key(one.name)] if one.name else []
            for key in keys:
                index.setdefault(key, []).append(one)
        by_name = source == "Brightspace"
        return [index.get(_name_key(r.name) if by_name else _identity(r.id), []) for r in rows]

    def _scaled(self, score: float, out_of: float) -> str:
        value = Decimal(str(score))
        if self.maximum is not None:
            exact = value * self.maximum / Decimal(str(out_of or 1))
            value = exact.quantize(Decimal("0.01"), "ROUND_HALF_UP")
            if exact < self.maximum <= value:  # lost points never show as full marks
                value -= Decimal("0.01")
            if self.lms == "Moodle":  # it skips a grade that is over the maximum
                value = min(value, self.maximum)
        text = f"{value:.2f}".rstrip("0").rstrip(".")
        return text.replace(".", ",") if self._has_decimal_commas() else text

    def _has_decimal_commas(self) -> bool:
        samples = [self._stated, *(self._table.value(r, self._column) for r in self._body[:50])]
        marks = [found[1] for text in samples if (found := re.search(r"\d([.,])\d\d?$", text))]
        return marks[0] == "," if marks else self._table.separator == ";"
