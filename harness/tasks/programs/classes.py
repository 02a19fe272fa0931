"""The classes of graphs that earn their share of a program's coloring check."""

from collections.abc import Sequence
from dataclasses import replace

from harness.checks.case import Case
from harness.checks.model import Part
from harness.problems.problem import Problem

FEW = 10  # vertices; up to here their numbers sort alike as text


def has_isolated_vertex(case: Case) -> bool:
    return not all(case.problem.supports)


def _with_edges(case: Case, edges: Sequence[tuple[int, int]]) -> Case:
    """The graph of just these edges, numbered without gaps."""
    place = {x: n for n, x in enumerate(sorted({x for edge in edges for x in edge}))}
    constraints = tuple((place[u], place[v], "!=", ()) for u, v in edges)
    problem = Problem(tuple(place.values()), case.problem.domains[:1] * len(place), constraints)
    return Case.fresh(problem, seed=case.seed)


def _cut_down(case: Case) -> Case:
    return _with_edges(case, [c[:2] for c in case.problem.constraints[: FEW // 2]])


def _repeated(case: Case) -> Case:
    size, constraints = case.problem.size, case.problem.constraints
    starts = range(0, FEW + 1, size)
    return _with_edges(case, [(u + n, v + n) for n in starts for u, v, *_ in constraints])


_ISOLATED = Part("graphs with an isolated vertex", has_isolated_vertex)
_SMALL = Part("ordinary graphs of up to ten vertices", lambda case: case.problem.size <= FEW, 2)
_LARGE = Part("ordinary graphs of over ten vertices", lambda case: case.problem.size > FEW, 2)
CLASSES = (_ISOLATED, _SMALL, _LARGE)
# For a task with so few graphs that a seed may leave one size short of them.
WITH_TWINS = (_ISOLATED, replace(_SMALL, twin=_repeated), replace(_LARGE, twin=_cut_down))
