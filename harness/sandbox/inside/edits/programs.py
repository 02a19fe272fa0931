"""The edits to a whole program: to its functions, and to the code between them."""

from __future__ import annotations

import ast
from collections.abc import Collection, Iterator
from itertools import groupby
from typing import Any

from harness.sandbox.inside.edits import MAX_LINES, scored_edits
from harness.sandbox.inside.edits.text import Definition
from harness.sandbox.inside.outline import Outline

MAX_DEFINITIONS = 20
AT_A_CRASH = 5  # how much likelier an edit is in the line that raised
Line = tuple[str, int]


def program_edits(
    files: dict[str, str], ran: Collection[Line], crashes: Collection[Line], most: int
) -> list[Any]:
    """As for a function, but only to lines that the failing graphs run, or to the next one."""
    near = {(file, line + step) for file, line in ran for step in (0, 1)}
    used = [
        one
        for one in _definitions(files)
        if one.last - one.first < MAX_LINES
        and any(
            (one.file, line) in near for line in range(one.node.body[0].lineno + 1, one.last + 2)
        )
    ]
    scores = {
        edit: score - AT_A_CRASH * ((edit[0], edit[4]) in crashes)
        for edit, score in scored_edits(used[:MAX_DEFINITIONS], most, ()).items()
        if (edit[0], edit[4]) in near
    }
    return sorted(scores, key=scores.__getitem__)[:most]


def _definitions(files: dict[str, str]) -> Iterator[Definition]:
    """The program's own file, which is the last, comes first."""
    outline = Outline(files)
    for file in (file for file in reversed(files) if file in outline.trees):
        lines = files[file].split("\n")
        for (home, name), node in outline.nodes.items():
            if home == file and isinstance(node, ast.FunctionDef):
                yield Definition(file, lines, node, name)
        runs = groupby(outline.trees[file].body, _defines)
        for number, body in enumerate(list(nodes) for defines, nodes in runs if not defines):
            block: Any = ast.parse("def top(): pass").body[0]
            block.body, block.lineno, block.end_lineno = body, body[0].lineno, body[-1].end_lineno
            yield Definition(file, lines, block, f"top level {number}")


def _defines(node: ast.stmt) -> bool:
    return isinstance(node, (ast.FunctionDef, ast.ClassDef, ast.Import, ast.ImportFrom))
