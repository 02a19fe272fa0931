"""Reading and writing instances of any format. The format is told by content, never by name."""

import re
from pathlib import Path

from harness.common.errors import InputError
from harness.common.files import read_text
from harness.problems.families import Instance
from harness.problems.formats import futoshiki, graphs, json_csp, queens, sudoku
from harness.problems.formats.lines import Line, content_lines
from harness.problems.rules import Label

_READERS = {
    "coloring": graphs.read_coloring,
    "dimacs": graphs.read_dimacs,
    "futoshiki": futoshiki.read,
    "sudoku": sudoku.read,
    "queens": queens.read,
}
FORMATS = (*_READERS, "json")
_WRITERS = {
    "coloring": (graphs.write_coloring, graphs.write_solution),
    "futoshiki": (futoshiki.write, futoshiki.write_solution),
    "sudoku": (sudoku.write, sudoku.write_solution),
    "queens": (queens.write, queens.write_solution),
    "csp": (json_csp.write, json_csp.write_solution),
}
# Word processors and web pages put in spaces that only look like one, or like nothing.
_ODD_SPACES = str.maketrans({"\xa0": " ", "\u2009": " ", "\u202f": " ", "\u200b": "", "\ufeff": ""})


def read_instances(path: Path, *, colors: int | None = None, form: str = "") -> list[Instance]:
    text = read_text(path)
    try:
        return parse_instances(text, colors=colors, form=form)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


def parse_instances(text: str, *, colors: int | None = None, form: str = "") -> list[Instance]:
    if form == "json" or (not form and re.match(r'\s*[{[]|.*?"variables"', text, re.DOTALL)):
        return json_csp.read(text)
    lines = content_lines(text.translate(_ODD_SPACES))
    if not lines:
        raise InputError("it is empty.")
    return _READERS[form or _detect(lines)](lines, colors)


def _detect(lines: list[Line]) -> str:
    first, head = lines[0], lines[:200]
    if first.words()[0].lower() in ("c", "p", "e") or re.match(r"c\W", first.text):
        return "dimacs"
    if any(re.search(r"[0-9]\s*[<>]", line.text) or not line.text.strip(" \t^vV") for line in head):
        return "futoshiki"
    rows = [row for line in head if (row := sudoku.cells(line))]
    binary = bool(rows) and not any(row.strip("01") for row in rows)
    spaced_out = len(lines) > 1 and all(b.number > a.number + 1 for a, b in zip(head, head[1:]))  # noqa: RUF007
    square = all(len(row) == len(lines) for row in rows)
    if (
        len(first.words()) == 3
        and (len(lines) == 1 or len(lines[1].words()) != 3 or len(lines) != 3)
        and not (len(lines) > 8 and all(len(row) == 9 for row in rows))
    ):
        return "coloring"
    if binary and square:
        return "futoshiki" if spaced_out and len(lines) < 10 else "queens"
    if square and len(first.words()) == len(lines) > 1 and (spaced_out or len(lines) < 9):
        return "futoshiki"
    if sudoku.is_title(first) or (rows and len(rows[0]) in (9, 81) and len(lines) > 1):
        return "sudoku"
    if len(lines) == 1 and len(sudoku.cells(first)) > 40:
        return "sudoku"
    if binary or (len(lines) == 1 and len(first.words()) == 1 and first.text.strip().isdigit()):
        return "queens"
    if len(sudoku.cells(first)) > 40 and not sudoku.cells(first).strip(".0123456789"):
        return "sudoku"
    raise first.error(
        "this starts no known format: coloring (`N M K`), DIMACS, Futoshiki, Sudoku, "
        "N-Queens (a size, or a board of 0 and 1) or JSON."
    )


def instance_text(instance: Instance) -> str:
    return _WRITERS[instance.family][0](instance)


def solution_text(instance: Instance, values: list[Label]) -> str:
    return _WRITERS[instance.family][1](instance, values)
