"""Sudoku: 81 cells on a line, or 9 rows of 9, perhaps under a `Grid NN` title. Many to a file.

The 81 cells may be one column of a table, beside an id, a rating or the solution.
"""

import re
from dataclasses import replace

from harness.common.errors import InputError
from harness.problems import families
from harness.problems.families import Instance
from harness.problems.formats.lines import Line
from harness.problems.limits import within_limit
from harness.problems.rules import Label

_GRID = re.compile(r"(?<![\w.])[.0-9]{81}(?![\w.])")
_VARIANT = re.compile(r"killer|cage|jigsaw|region|diagonal|thermo|kropki|variant", re.IGNORECASE)


def cells(line: Line) -> str:
    return re.sub(r"[\s,;|+=-]", "", line.text)


def is_title(line: Line) -> bool:
    return line.text.strip().lower().startswith("grid")


def is_table(lines: list[Line]) -> bool:
    rows = [line for line in lines[:5] if _GRID.search(line.text)]
    has_heading = bool(re.match(r"\W*[a-z]", lines[0].text, re.IGNORECASE)) and not is_title(
        lines[0]
    )
    return any(has_heading or len(cells(row)) > 81 for row in rows)


def read(lines: list[Line], colors: int | None) -> list[Instance]:
    return _read_table(lines) if is_table(lines) else _read_grids(lines)


def _read_table(lines: list[Line]) -> list[Instance]:
    start = 0
    while not re.search(r"[.0-9]{20}|[0-9]E\+[0-9]", (heading := lines[start]).text):
        if word := _VARIANT.search(heading.text):
            raise heading.error(
                f"`{word[0]}` marks a Sudoku variant, which cspgrade does not solve."
            )
        start += 1
    within_limit("puzzles", len(lines) - start)
    return [families.sudoku(_puzzle_of(line)) for line in lines[start:]]


def _puzzle_of(row: Line) -> list[int]:
    grids = [_digits(grid) for grid in _GRID.findall(row.text)]
    if not grids or len(re.findall("[.0-9]{60,}", row.text)) > len(grids):
        raise row.error(
            "expected a Sudoku of 81 cells. A spreadsheet that takes it for a number drops digits."
        )
    puzzle = max(grids, key=lambda grid: grid.count(0))
    if any(given not in (0, digit) for grid in grids for given, digit in zip(puzzle, grid)):
        raise row.error(
            "of these grids, one is not the solution of the other. It may be a second puzzle, or "
            "the regions of a jigsaw Sudoku, which cspgrade does not solve."
        )
    return puzzle


def _digits(grid: str) -> list[int]:
    return [int(cell) for cell in grid.replace(".", "0")]


def _read_grids(lines: list[Line]) -> list[Instance]:
    within_limit("puzzles", sum(len(cells(line)) for line in lines if not is_title(line)) // 81)
    puzzles: list[Instance] = []
    title, pending = None, ""
    for line in lines:
        row = cells(line)
        if pending and (is_title(line) or len(row) == 81):
            raise line.error(f"the puzzle before this line has only {len(pending) // 9} rows.")
        if is_title(line):
            title = line
            continue
        if row.strip(".0123456789") or len(row) not in (0, 9, 81):
            raise line.error("expected 9 or 81 cells: digits, with . or 0 for an empty one.")
        pending += row
        if len(pending) == 81:
            givens = _digits(pending)
            puzzles.append(families.sudoku(givens, title.text.strip(" \t,;") if title else ""))
            title, pending = None, ""
    if pending:
        raise lines[-1].error(f"the last puzzle has only {len(pending) // 9} rows.")
    if not puzzles:
        raise InputError("there is no puzzle in it.")
    if title is not None:
        puzzles[-1] = replace(
            puzzles[-1], warnings=(f"{title.place}no puzzle follows this title.",)
        )
    return puzzles


def write(instance: Instance) -> str:
    return write_solution(instance, instance.givens).replace("0", ".")


def write_solution(instance: Instance, values: list[Label]) -> str:
    digits = "".join(map(str, values))
    if not instance.title:
        return digits + "\n"
    return "".join(f"{row}\n" for row in (instance.title, *re.findall(".{9}", digits)))
