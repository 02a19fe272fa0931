"""A Jupyter notebook as one Python file, and the way back from a line to its cell."""

from __future__ import annotations

import json
import re
import textwrap
from typing import Any

ENDING = ".ipynb"
FIRST_CELL = "# %% cell "  # how a notebook's code starts
MAX_NOTEBOOK_BYTES = 30 * 2**20  # with its outputs and pictures, which are not used

_START = re.compile(r'\s*\{\s*"(cells|metadata|nbformat\w*|worksheets)"')
_CELL = re.compile(r"# %% cell (\d+)")
_MAGIC = re.compile(r"^([ \t]*)((?:[\w, ]+= *)?(?:%[A-Za-z]|![^=\n]).*|\?.*|[\w.]+\?\??)$", re.M)
_PYTHON_CELLS = ("%%time", "%%capture", "%%prun", "%%writefile", "%%file", "%%python")


def is_notebook(text: str) -> bool:
    return bool(_START.match(text))


def notebook_code(text: str) -> str:
    """The code cells in order, less magics and shell commands. Raises ValueError if damaged."""
    try:
        data = json.loads(text)
        cells = data["cells"] if "cells" in data else data["worksheets"][0]["cells"]
        codes = [_code(cell) for cell in cells]
    except (LookupError, TypeError, AttributeError, RecursionError) as error:
        raise ValueError("its cells are not as Jupyter writes them") from error
    return "".join(f"# %% cell {n}\n{code}\n" for n, code in enumerate(codes, 1) if code.strip())


def _code(cell: dict[str, Any]) -> str:
    if cell.get("cell_type") != "code":
        return ""
    code = "".join(cell.get("source", cell.get("input", ""))).replace("\r\n", "\n")
    if code.lstrip().startswith("%%"):
        if not code.lstrip().startswith(_PYTHON_CELLS):
            return ""
        code = code.replace("%%", "# %%", 1)
    return _MAGIC.sub(r"\1pass  # \2", textwrap.dedent(code))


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
