"""Sudoku: 81 cells on a line, or 9 rows of 9, perhaps under a `Grid NN` title. Many to a file."""

import re
from dataclasses import replace

from harness.common.errors import InputError
from harness.problems import families
from harness.problems.families import Instance
from harness.problems.formats.lines import Line
from harness.problems.limits import within_limit
from harness.problems.rules import Label


def cells(line: Line) -> str:
    return re.sub(r"[\s,;|+=-]", "", line.text)


def is_title(line: Line) -> bool:
    return line.text.strip().lower().startswith("grid")


def read(lines: list[Line], colors: int | None) -> list[Instance]:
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
            givens = [int(cell) for cell in pending.replace(".", "0")]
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
