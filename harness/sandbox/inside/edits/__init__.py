"""Small edits to a function and its helpers. They know Python, and nothing of any solution.

They are listed in a worker, since the grader itself never parses student code.
"""

from __future__ import annotations

import ast
from collections.abc import Collection
from itertools import islice
from typing import Any

from harness.sandbox.inside.edits import expressions, statements
from harness.sandbox.inside.edits.text import Definition

MAX_DEFINITIONS = 8
MAX_LINES = 200  # of one definition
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
        (one.file, one.node.name, one.first, one.last, *change): None
        for kind in _KINDS
        for one in definitions
        for change in islice(kind(one), most)
    }
    return list(found)[:most]


def _reachable(files: dict[str, str], function: str, spared: Collection[str]) -> list[Definition]:
    by_name: dict[str, Definition] = {}
    for file, text in files.items():
        try:
            body, lines = ast.parse(text).body, text.split("\n")
        except (SyntaxError, ValueError):
            continue
        for node in body:
            if isinstance(node, (ast.FunctionDef, ast.ClassDef)):
                by_name[node.name] = Definition(file, lines, node)
    names = [function] * (function in by_name)
    for name in names:
        used = (getattr(n, "id", getattr(n, "attr", "")) for n in by_name[name].nodes)
        names += [n for n in dict.fromkeys(used) if n in by_name and n not in (*names, *spared)]
    return [d for n in names[:MAX_DEFINITIONS] if (d := by_name[n]).last - d.first < MAX_LINES]
