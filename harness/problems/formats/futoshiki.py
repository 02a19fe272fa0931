"""Futoshiki: rows of digits with < and > between them, and lines of ^ and v between the rows."""

import re

from harness.problems import families
from harness.problems.families import Edge, Instance
from harness.problems.formats.futoshiki_layouts import reader_for, without_size
from harness.problems.formats.lines import Line
from harness.problems.rules import Label

_ROW = re.compile(r"\s*[0-9]((\s*[<>]\s*|\s+)[0-9])*")


def read(lines: list[Line], colors: int | None) -> list[Instance]:
    return (reader_for(lines) or _as_drawn)(lines)


def _as_drawn(lines: list[Line]) -> list[Instance]:
    side, lines = without_size(lines)
    givens: list[int] = []
    signs: list[Edge] = []
    columns: list[int] = []  # where the digits of the row above stand, until its signs are read
    for line in lines:
        text = line.text.expandtabs(2)
        if not re.search("[0-9]", text):
            if not columns or len(givens) == side * side:
                raise line.error("a line of ^ and v must stand between two rows of digits.")
            signs += _vertical_signs(line, text, columns, len(givens) - side)
            columns = []
            continue
        if not _ROW.fullmatch(text):
            raise line.error("a row holds single digits, with <, > or a space between them.")
        digits = list(re.finditer(r"([0-9])\s*([<>]?)", text))
        if len(digits) != side or len(givens) == side * side:
            raise line.error(
                f"the first row has {side} cells, so {side} rows of {side} must follow."
            )
        for cell, digit in enumerate(digits, start=len(givens)):
            if int(digit[1]) > side:
                raise line.error(f"the digits run from 1 to {side}, with 0 for an empty cell.")
            givens.append(int(digit[1]))
            if digit[2]:
                signs.append((cell, cell + 1) if digit[2] == "<" else (cell + 1, cell))
        columns = [digit.start() for digit in digits]
    if len(givens) < side * side:
        raise lines[-1].error(f"the board ends after {len(givens) // side} of its {side} rows.")
    return [families.futoshiki(side, givens, signs)]


def _vertical_signs(line: Line, text: str, columns: list[int], row_start: int) -> list[Edge]:
    signs = []
    for mark in re.finditer(r"\S", text):
        if mark[0] not in "^vV" or mark.start() not in columns:
            raise line.error("between rows there may be only ^ and v, each right under a digit.")
        upper = row_start + columns.index(mark.start())
        lower = upper + len(columns)
        signs.append((upper, lower) if mark[0] == "^" else (lower, upper))
    return signs


def write(instance: Instance) -> str:
    return write_solution(instance, instance.givens)


def write_solution(instance: Instance, values: list[Label]) -> str:
    side = instance.side
    canvas = [[" "] * (2 * side - 1) for _ in range(2 * side - 1)]
    for cell, value in enumerate(values):
        canvas[cell // side * 2][cell % side * 2] = str(value)
    for small, large in instance.signs:
        marks = "<>" if small // side == large // side else "^v"
        canvas[small // side + large // side][small % side + large % side] = marks[small > large]
    return "".join("".join(row).rstrip() + "\n" for row in canvas)
