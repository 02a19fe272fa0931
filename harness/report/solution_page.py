"""Solved graphs and boards, drawn."""

from __future__ import annotations

from typing import Any, NamedTuple

from harness.problems.families import Instance
from harness.problems.rules import Label
from harness.report.graph import layout
from harness.report.rendering import render

MAX_EDGES = 5000


class Solved(NamedTuple):
    instance: Instance
    values: list[Label] | None
    summary: str


def solution_page(name: str, solved: list[Solved]) -> str:
    drawings = [_graph(one) if not one.instance.side else {} for one in solved]
    return render("solution.html", name=name, parts=list(zip(solved, drawings)))


def _graph(solved: Solved) -> dict[str, Any]:
    """Equal values side by side: in a proper coloring, no edge then stays within one color."""
    problem = solved.instance.problem
    values = solved.values or [""] * problem.size
    kinds = {value: place for place, value in enumerate(sorted(set(values)))}
    drawn = layout(problem.size)
    spots = dict(zip(sorted(range(problem.size), key=values.__getitem__), drawn.spots))
    hues = [f"hsl({kinds[value] * 137 % 360} 75% 72%)" for value in values]
    return {
        "size": (drawn.width, drawn.height),
        "edges": [(*spots[x], *spots[y]) for x, y, *_ in problem.constraints[:MAX_EDGES]],
        "omitted": max(0, len(problem.constraints) - MAX_EDGES),
        "nodes": [(*spots[x], problem.variables[x], values[x], hues[x]) for x in spots],
    }
