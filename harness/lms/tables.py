"""CSV files as spreadsheets and LMSs write them. One cell can change and leave the rest be."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Collection
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from harness.common.errors import InputError
from harness.common.files import read_bytes, sniff_encoding

SEPARATORS = ",;\t|"
HEADER_SEARCH = 12  # rows; titles and blank rows may stand above the header


class Cell(NamedTuple):
    start: int
    end: int
    value: str  # unquoted and trimmed


@dataclass
class Table:
    """The csv module cannot say where in the file a cell stands, so rows are split here."""

    path: Path
    mark: bytes
    encoding: str
    text: str
    separator: str
    rows: list[list[Cell]]

    def values(self, row: int) -> list[str]:
        return [cell.value for cell in self.rows[row]]

    def value(self, row: int, column: int) -> str:
        return self.rows[row][column].value if column < len(self.rows[row]) else ""

    def line(self, row: int) -> int:
        return len(re.findall(r"\r\n|\r|\n", self.text[: self.rows[row][0].start])) + 1

    def rewritten(self, values: dict[tuple[int, int], str], without: Collection[int] = ()) -> bytes:
        """The file with these cells replaced and these columns left out. All else is as it was."""
        widths: dict[int, int] = {}
        for row, column in values:
            widths[row] = max(widths.get(row, 0), column + 1)
        pieces, position = [], 0
        for row, cells in enumerate(self.rows):
            texts = [self.text[cell.start : cell.end] for cell in cells]
            texts += [""] * (widths.get(row, 0) - len(texts))  # a row may stop short
            texts = [
                self._quoted(values[row, column], text) if (row, column) in values else text
                for column, text in enumerate(texts)
                if column not in without
            ]
            pieces += [self.text[position : cells[0].start], self.separator.join(texts)]
            position = cells[-1].end
        text = "".join([*pieces, self.text[position:]])
        return self.mark + text.encode(self.encoding, errors="xmlcharrefreplace")

    def _quoted(self, value: str, old: str) -> str:
        needs_quotes = old.startswith('"') or any(
            mark in value for mark in (self.separator, *'"\n')
        )
        return '"' + value.replace('"', '""') + '"' if needs_quotes else value

    def header(self, *columns: Collection[str]) -> tuple[int, list[int]] | None:
        """The first row that has a heading of each of these sets, and the columns of those."""
        for row in range(min(HEADER_SEARCH, len(self.rows))):
            keys = list(map(key_of, self.values(row)))
            found = [next((keys.index(k) for k in names if k in keys), -1) for names in columns]
            if min(found) >= 0:
                return row, found
        return None

    def body(self, header: int) -> list[int]:
        """The rows below the header, less empty ones and repeats of it."""
        rows = range(header + 1, len(self.rows))
        return [r for r in rows if any(self.values(r)) and self.values(r) != self.values(header)]


def key_of(text: str) -> str:
    """A heading or a name by its letters and digits alone."""
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKC", text).casefold())


def identity(text: str) -> str:
    """An id or an address, less what an LMS or a spreadsheet has done to it."""
    plain = unicodedata.normalize("NFKC", text).lstrip("#'@").casefold()
    return re.sub(r"^(\d+)\.0+$", r"\1", plain)


def read_table(path: Path) -> Table:
    data = read_bytes(path)
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        raise InputError(f"{path} is an Excel workbook. Export it, or save it, as CSV.")
    mark, encoding = sniff_encoding(data)
    try:
        text = data[len(mark) :].decode(encoding)
    except UnicodeDecodeError as error:
        raise InputError(f"{path} is damaged: it is not valid {encoding} ({error}).") from None

    def width(separator: str) -> int:
        """The cells in the fullest of the first rows that another row matches."""
        widths = [len(row) for row in _split(text[:50_000], separator)[:HEADER_SEARCH]]
        return max((count for count in widths if widths.count(count) > 1), default=widths[0])

    if not text.strip():
        raise InputError(f"{path} is empty.")
    separator = max(SEPARATORS, key=width)
    return Table(path, mark, encoding, text, separator, _split(text, separator))


def _split(text: str, separator: str) -> list[list[Cell]]:
    mark = re.escape(separator)
    field = re.compile(
        rf'(?: *"(?P<quoted>(?:[^"]|"")*)" *|(?P<plain>[^{mark}\r\n]*))(?P<end>{mark}|\r*\n|\r|\Z)'
    )
    rows: list[list[Cell]] = [[]]
    for found in field.finditer(text):
        value = found["plain"] if found["quoted"] is None else found["quoted"].replace('""', '"')
        value = " ".join(re.sub("[\u200b-\u200f\ufeff\x1a]", "", value).split())
        rows[-1].append(Cell(found.start(), found.start("end"), value))
        if not found["end"]:
            break
        if found["end"] != separator:
            rows.append([])
    return rows
