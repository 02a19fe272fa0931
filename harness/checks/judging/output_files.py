"""Judging the coloring that a whole program wrote."""

import re

from harness.checks.case import Case
from harness.checks.model import (
    Finding,
)
from harness.checks.observation import Observation
from harness.common.text import printable

ASKS_FOR_ARGUMENTS = re.compile(r"usage|argument|\.py ", re.IGNORECASE)


def wrong_output(case: Case, seen: Observation) -> Finding | None:
    """What is wrong with the output file. A claim that there is no coloring is not judged here."""
    size, colors, picks = case.problem.size, len(case.problem.domains[0]), seen.value
    shape = f"It needs {size} lines, each with a color from 0 to {colors - 1}."
    if picks is None and not seen.shown:
        return _no_output(seen.printed.strip())
    if picks is None:
        hint = "Write the colors alone, or the exact words for no answer. Print anything else."
        return Finding("format", "wrote its output in the wrong format.", shape, hint)
    if picks is False:
        return None
    if min(picks) < 0:
        hint = "Count the colors from 0, and give every vertex one, even if it has no edge."
        return Finding("foreign", "used a color that does not exist.", shape, hint)
    for u, v, *_ in case.problem.clashes(picks):
        return Finding(
            "clash",
            "gave two neighbors the same color.",
            f"Vertices {u} and {v} share an edge, and both have color {picks[u]}.",
            "Is each edge stored in both directions? Is line i the color of vertex i?",
            marked=((u, v),),
        )
    return None


def _no_output(printed: str) -> Finding:
    detail = "The file is missing or empty."
    hint = "Every path through the program must write the output file, also when it finds nothing."
    if printed:
        detail += f" It printed: {printable(' '.join(printed.split()), 120)}"
    if ASKS_FOR_ARGUMENTS.search(printed):
        hint = "Does it expect other arguments? The example has the assignment's `command`."
    return Finding("no-output", "wrote no output.", detail, hint)
