"""The files that a submission's notebooks write, as if they had been handed in."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator
from typing import NamedTuple

from harness.common.text import listing
from harness.intake.archives import Entry
from harness.intake.notebooks import Notebook

_FUNCTION = re.compile(r"^def (\w+).*(?:\n(?:[ \t)].*|$))*", re.MULTILINE)
MAX_NOTES = 8


class Origin(NamedTuple):
    notebook: Entry
    name: str
    cells: tuple[int, ...]

    def __str__(self) -> str:
        cells = listing(str(cell) for cell in self.cells[:10])
        more = " and more" * (len(self.cells) > 10)
        return f"cell{'s' * (len(self.cells) > 1)} {cells}{more} of {self.notebook.path}"


def written_entry(origin: Origin, text: str) -> Entry:
    data = text.encode("utf-8-sig", errors="replace")  # the mark overrules any coding line
    return Entry(origin.notebook.path.parent / origin.name, len(data), lambda limit: data[:limit])


def redefined(notebook: Notebook, text: str, functions: Collection[str]) -> list[str]:
    """Those of the functions that the notebook's own cells define, and the text not alike."""
    own, written = (
        {found[1]: found[0].split() for found in _FUNCTION.finditer(code)}
        for code in (notebook.code, text)
    )
    return [name for name in own if name in functions and own[name] != written.get(name)]


def cell_notes(entry: Entry, notebook: Notebook, used: Collection[str]) -> Iterator[str]:
    """What became of the cells that are not simply run. `used` are the written files in use."""
    left_out = list(notebook.left_out)
    for name, written in notebook.written.items():
        if name in used:
            yield f"{name} was read as it is written by {Origin(entry, name, written.cells)}."
        else:
            reason = f"it only writes {name}, and what it writes was not used"
            left_out += [(cell, reason) for cell in written.cells]
    for cell, reason in sorted(left_out)[:MAX_NOTES]:
        yield f"Cell {cell} of {entry.path} was left out: {reason}."
    if more := len(left_out[MAX_NOTES:]):
        yield f"Of the later cells of {entry.path}, {more} were left out too."
