"""Small edits to a function and its helpers. They know Python, and nothing of any solution.

They are listed in a worker, since the grader itself never parses student code.
"""

from __future__ import annotations

from collections.abc import Collection
from itertools import islice
from typing import Any

from harness.sandbox.inside.edits import expressions, statements
from harness.sandbox.inside.edits.text import Definition
from harness.sandbox.inside.outline import Outline
from harness.sandbox.inside.recovery import STUB

MAX_DEFINITIONS = 8
MAX_LINES = 200  # on which one function has code
# The likelier a slip, the sooner it is tried, and so it is the one that is shown.
_KINDS = (
    *(statements.indented, expressions.flipped, expressions.look_alikes, expressions.swapped),
    *(statements.moved, statements.returned, expressions.copied, expressions.nudged),
    *(expressions.negated, statements.deleted, statements.reworded),
    *(expressions.dropped, expressions.renamed),
)


def edits_of(files: dict[str, str], function: str, spared: Collection[str], most: int) -> list[Any]:
    """Each is a file, a definition's name and lines, the line at fault, and the change."""
    definitions = _reachable(files, function, spared)
    found = {
        (one.file, one.name, one.first, one.last, *change): None
        for kind in _KINDS
        for one in definitions
        for change in islice(kind(one), most)
    }
    return list(found)[:most]


def _reachable(files: dict[str, str], function: str, spared: Collection[str]) -> list[Definition]:
    outline = Outline(files)
    found = [
        Definition(file, files[file].split("\n"), outline.nodes[file, name], name)
        for file, name in outline.reachable(function, spared)[:MAX_DEFINITIONS]
    ]
    return [
        one
        for one in found
        if STUB not in one.lines[one.first - 1]
        and len({getattr(node, "lineno", 0) for node in one.nodes}) < MAX_LINES
    ]
