"""The classes of graphs that earn their share of a program's coloring check."""

from collections.abc import Sequence
from dataclasses import replace

from cspgrade import Case, Part
from cspgrade.colorings import Edge, color_count, graph

FEW = 10  # vertices; up to here their numbers sort alike as text


def has_isolated_vertex(case: Case) -> bool:
    return bool(case.state.isolated)


def _size(case: Case) -> int:
    return len(case.state.variables)


def _with_edges(case: Case, edges: Sequence[Edge]) -> Case:
    """The graph of just these edges, numbered without gaps."""
    place = {x: n for n, x in enumerate(sorted({x for edge in edges for x in edge}))}
    numbered = [(place[u], place[v]) for u, v in edges]
    return Case.of(graph(len(place), numbered, color_count(case.state)), seed=case.seed)


def _cut_down(case: Case) -> Case:
    return _with_edges(case, case.state.constrained_pairs()[: FEW // 2])


def _repeated(case: Case) -> Case:
    starts, edges = range(0, FEW + 1, _size(case)), case.state.constrained_pairs()
    return _with_edges(case, [(u + n, v + n) for n in starts for u, v in edges])


_ISOLATED = Part("graphs with an isolated vertex", has_isolated_vertex)
_SMALL = Part("ordinary graphs of up to ten vertices", lambda case: _size(case) <= FEW, 2)
_LARGE = Part("ordinary graphs of over ten vertices", lambda case: _size(case) > FEW, 2)
CLASSES = (_ISOLATED, _SMALL, _LARGE)
# For a task with so few graphs that a seed may leave one size short of them.
WITH_TWINS = (_ISOLATED, replace(_SMALL, twin=_repeated), replace(_LARGE, twin=_cut_down))
