"""A Jupyter notebook as one Python file, and the way back from a line to its cell."""

from __future__ import annotations

import json
import re
import textwrap
from dataclasses import dataclass, field
from pathlib import PurePosixPath
from typing import Any, NamedTuple

from harness.intake.magics import without_magics

ENDING = ".ipynb"
FIRST_CELL = "# %% cell "  # how a notebook's code starts
MAX_NOTEBOOK_BYTES = 30 * 2**20  # with its outputs and pictures, which are not used
MAX_CELL_MAGICS = 1000
MAX_CELL_BYTES = 2 * 2**20  # of all the cells that are run, or write Python

_START = re.compile(r'\s*\{\s*"(cells|metadata|nbformat\w*|worksheets)"')
_CELL = re.compile(r"# %% cell (\d+)")
_CELL_MAGIC = re.compile(r"(?:[ \t]*(?:#.*)?\n)*[ \t]*%%(\w+|!)(.*)\n?")
_RUN_IN_PLACE = ("time", "capture", "prun", "debug")  # what the others define is gone afterward
_WRITING = ("writefile", "file")


class TooLarge(ValueError):
    """The notebook is whole, but past a limit."""


class Written(NamedTuple):
    """A Python file as the notebook's `%%writefile` cells leave it."""

    text: str
    cells: tuple[int, ...]
    appends: bool  # to whatever was there before


@dataclass
class Notebook:
    code: str = ""  # of the cells that Jupyter runs as Python, less magics and shell commands
    written: dict[str, Written] = field(default_factory=dict)  # by path, from the notebook's folder
    left_out: list[tuple[int, str]] = field(default_factory=list)  # each cell, with the reason

    def _write(self, cell: int, arguments: str, text: str) -> None:
        words = [word.strip("\"'") for word in re.findall(r"\"[^\"]*\"|'[^']*'|\S+", arguments)]
        named = next((word for word in words if not word.startswith("-")), "")
        path = PurePosixPath(named.replace("\\", "/"))
        if path.suffix != ".py":
            self.left_out.append((cell, f"it only writes {named[:100] or 'a file'}"))
            return
        # Such as /content/solver.py, on a machine where the notebook lay in that folder.
        is_elsewhere = re.match(r"[/~]|\w:", str(path)) or ".." in path.parts
        name = path.name if is_elsewhere else str(path)
        appends = not {"-a", "--append"}.isdisjoint(words)
        before = self.written.get(name, Written("", (), appends))
        if not appends:
            self.left_out += [(old, f"cell {cell} writes {name} anew") for old in before.cells]
            before = Written("", (), False)
        text = before.text + text.removesuffix("\n") + "\n"
        self.written[name] = Written(text, (*before.cells, cell), before.appends)


def is_notebook(text: str) -> bool:
    return bool(_START.match(text))


def read_notebook(text: str) -> Notebook:
    """Raises ValueError if it is damaged."""
    notebook, run, magics = Notebook(), {}, 0
    for cell, code in enumerate(_cell_texts(text), 1):
        head = ""
        while magic := _CELL_MAGIC.match(code, len(head)):
            if (magics := magics + 1) > MAX_CELL_MAGICS:
                raise TooLarge(f"{MAX_CELL_MAGICS:,} cell magics")
            if magic[1] not in _RUN_IN_PLACE:
                break
            head += magic[0]
        if magic is None:
            run[cell] = head.replace("%%", "# %%") + textwrap.dedent(code[len(head) :])
        elif magic[1] in _WRITING:
            notebook._write(cell, magic[2], code[magic.end() :])
        elif re.search(r"^[ \t]*def \w+\(", code, re.MULTILINE):
            notebook.left_out.append(
                (cell, f"Jupyter keeps nothing that %%{magic[1][:30]} defines")
            )
    written = (name + one.text for name, one in notebook.written.items())
    if sum(map(len, (*run.values(), *written))) > MAX_CELL_BYTES:
        raise TooLarge(f"{MAX_CELL_BYTES >> 20} MB of code")
    notebook.code = "".join(
        f"{FIRST_CELL}{cell}\n{without_magics(code, notebook.written)}\n"
        for cell, code in run.items()
        if code.strip()
    )
    return notebook


def notebook_code(text: str) -> str:
    """The code cells in order, less magics and shell commands. Raises ValueError if damaged."""
    return read_notebook(text).code


def _cell_texts(text: str) -> list[str]:
    """Empty for a cell that is not code."""
    try:
        data = json.loads(text)
        cells = data["cells"] if "cells" in data else data["worksheets"][0]["cells"]
        return [
            "".join(cell.get("source", cell.get("input", ""))).replace("\r\n", "\n")
            if cell.get("cell_type") == "code"
            else ""
            for cell in cells
        ]
    except (LookupError, TypeError, AttributeError, RecursionError) as error:
        raise ValueError("its cells are not as Jupyter writes them") from error


def cell_and_line(code: str, line: int) -> tuple[int, int]:
    """Where a line of a notebook's code stands in the notebook. All cells count, from 1."""
    for distance, text in enumerate(reversed(code.split("\n")[:line])):
        if found := _CELL.fullmatch(text):
            return int(found[1]), max(1, distance)
    return 1, line


def with_cells(record: Any, file: str, code: str) -> Any:
    """A result in which each place in this notebook is given by its cell."""

    def place(found: re.Match[str]) -> str:
        return "{} cell {}, line {}".format(file, *cell_and_line(code, int(found[1])))

    if isinstance(record, str):
        return re.sub(rf"{re.escape(file)} line (\d{{1,7}})", place, record)
    if isinstance(record, list):
        return [with_cells(item, file, code) for item in record]
    if not isinstance(record, dict):
        return record
    record = {key: with_cells(value, file, code) for key, value in record.items()}
    if record.get("file") == file and "line" in record:
        record["cell"], record["line"] = cell_and_line(code, record["line"])
    return record
