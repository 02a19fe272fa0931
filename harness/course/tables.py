"""CSV files as spreadsheets and LMSs write them. One cell can change and leave the rest be."""

from __future__ import annotations

import re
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

    def with_column(self, column: int, values: dict[int, str]) -> bytes:
        """The file with these rows' cells replaced, and every other byte as it was."""
        pieces, position = [], 0
        for row, value in sorted(values.items()):
            cells = self.rows[row]
            missing = max(0, column + 1 - len(cells))  # a row may stop short
            start, end = (cells[-1].end,) * 2 if missing else cells[column][:2]
            if self.separator in value or (not missing and self.text.startswith('"', start)):
                value = f'"{value}"'
            pieces += [self.text[position:start], self.separator * missing, value]
            position = end
        return self.mark + "".join([*pieces, self.text[position:]]).encode(self.encoding)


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
