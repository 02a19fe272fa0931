"""Futoshiki as a square of characters, in which an empty cell is a space, `.` or `_`."""

import re

from harness.problems import families
from harness.problems.families import Edge, Instance
from harness.problems.formats.lines import Line
from harness.problems.limits import within_limit

_CHARACTERS = re.compile(r"[ 1-9._<>^vV]*")
_EMPTY = " ._"


def is_square_of_characters(lines: list[Line]) -> bool:
    """It has a sign and no 0, and some row lacks a digit."""
    text = "".join(line.text for line in lines[:20])
    if len(lines) > 17 or not _CHARACTERS.fullmatch(text) or not re.search("[<>^vV]", text):
        return False
    rows = [count for line in lines if (count := len(re.findall("[1-9]", line.text)))]
    rows = rows[lines[0].text.strip() == str(len(rows) - 1) :]  # a full board may give its size
    return len(rows) < 2 or set(rows) != {len(rows)}


def read_characters(lines: list[Line], text: str = "") -> list[Instance]:
    """An editor may have stripped the ends of lines. Where it has not, `text` gives the size."""
    marks = {(line, at): mark for line in lines for at, mark in enumerate(line.text) if mark != " "}
    top = _first_row(lines, text)
    reach = [max(line.number - top, at) for line, at in marks] + [_padded_size(text) - 1]
    digits = [int(mark) for mark in marks.values() if mark.isdigit()]
    side = within_limit("cells on a side", max((max(reach) + 3) // 2, *digits, 2))
    givens, signs = [0] * side**2, list[Edge]()
    for (line, column), mark in marks.items():
        row = line.number - top
        cell = row // 2 * side + column // 2
        if row % 2 == column % 2 == 0 and (mark.isdigit() or mark in _EMPTY):
            givens[cell] = int(mark) if mark.isdigit() else 0
        elif (row % 2, column % 2, mark) in ((0, 1, "<"), (0, 1, ">")):
            signs.append((cell, cell + 1) if mark == "<" else (cell + 1, cell))
        elif (row % 2, column % 2) == (1, 0) and mark in "^vV":
            signs.append((cell, cell + side) if mark == "^" else (cell + side, cell))
        else:
            raise line.error(
                f"{mark} cannot stand in column {column + 1}. In a Futoshiki with spaces for empty "
                "cells, every second line and column holds cells, and signs stand between them."
            )
    return [families.futoshiki(side, givens, signs)]


def _first_row(lines: list[Line], text: str) -> int:
    """Its line. Blank lines above the first mark are rows too, but comments are not."""
    above = text.split("\n")[: lines[0].number - 1]
    top = 1 + max((n for n, raw in enumerate(above, start=1) if "#" in raw), default=0)
    is_between_rows = not lines[0].text.strip(" ^vV")
    return min(
        top + (lines[0].number - top - is_between_rows) % 2, lines[0].number - is_between_rows
    )


def _padded_size(text: str) -> int:
    raw = text.strip("\n").split("\n")
    return len(raw) if {len(line) for line in raw} == {len(raw)} else 0
