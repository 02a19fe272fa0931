"""Small coloring problems for whole programs."""

from collections.abc import Callable
from dataclasses import replace
from itertools import combinations
from random import Random

from harness.checks.backtracking_search import greedy_fails
from harness.checks.case import Case
from harness.checks.landscapes import is_solvable
from harness.checks.mac_search import failure_depth
from harness.checks.model import Group
from harness.checks.shapes import Shape, Shapes
from harness.problems.families import Edge
from harness.problems.problem import Problem

RIGID_COLORS = 3
PATHS = 4
# How a program's running out of time is taken. See ProgramSession.
GIVING_UP, NOT_WAITING = "time-out is giving up", "do not wait"


def _graph(size: int, edges: list[Edge], colors: int, rng: Random) -> Case:
    name = rng.sample(range(size), size)
    constraints = tuple((name[u], name[v], "!=", ()) for u, v in rng.sample(edges, len(edges)))
    return Case.fresh(Problem(tuple(range(size)), (tuple(range(colors)),) * size, constraints))


def _random_graph(size: int, degree: float, colors: int, rng: Random) -> Case:
    pairs = list(combinations(range(size), 2))
    count = min(len(pairs), max(1, round(size * degree / 2)))
    return _graph(size, rng.sample(pairs, count), colors, rng)


def _where(
    wanted: Callable[[Case, Random], bool], degree: tuple[float, float]
) -> Callable[[Shape, Random], Case | None]:
    def build(shape: Shape, rng: Random) -> Case | None:
        for _ in range(30):
            case = _random_graph(shape.size, rng.uniform(*degree), shape.width, rng)
            if wanted(case, rng):
                return case
        return None

    return build


def _connected_up(case: Case) -> bool:
    return all(case.problem.supports)


def _needs_backtracking(case: Case, rng: Random) -> bool:
    solved, height = failure_depth(case.problem, case.masks)
    return _connected_up(case) and solved and height > 0 and greedy_fails(case.problem)


def _is_roomy(case: Case) -> bool:
    """Every vertex has a free color whatever its neighbors have, so no local minimum exists."""
    return max(map(len, case.problem.supports)) < len(case.problem.domains[0])


def _build_paths(shape: Shape, rng: Random) -> Case:
    """With two colors, a clash leaves a path only by moves that gain nothing.

    Random ties walk it to an end, and always taking the first tie leaves it where it is.
    """
    size = PATHS * shape.size
    return _graph(size, [(v, v + 1) for v in range(size) if (v + 1) % shape.size], 2, rng)


def _build_rigid(shape: Shape, rng: Random) -> Case:
    """Triangles glued along edges: one coloring, up to the names of the colors."""
    edges = [(0, 1)]
    for vertex in range(2, shape.size):
        edges += [(end, vertex) for end in rng.choice(edges)]
    return _graph(shape.size, edges, RIGID_COLORS, rng)


def _build_roomy(shape: Shape, rng: Random, isolated: int = 0) -> Case:
    degrees, edges = [0] * shape.size, []
    pairs = list(combinations(range(shape.size), 2))
    for u, v in rng.sample(pairs, len(pairs)):
        if max(degrees[u], degrees[v]) < shape.width - 1:
            edges.append((u, v))
            degrees[u], degrees[v] = degrees[u] + 1, degrees[v] + 1
    return _graph(shape.size + isolated, edges, shape.width, rng)


def _admit(wanted: Callable[[Case], bool]) -> Callable[[Case], Case | None]:
    """A file can hold only numbered vertices, one number of colors, and plain edges."""

    def admit(case: Case) -> Case | None:
        problem, colors = case.problem, len(case.problem.domains[0])
        if colors < 2 or not problem.constraints or len(set(problem.domains)) > 1:
            return None
        domains = (tuple(range(colors)),) * problem.size
        problem = replace(problem, variables=tuple(range(problem.size)), domains=domains)
        case = Case.fresh(problem, seed=case.seed)
        return case if wanted(case) else None

    return admit


_SOLVABLE, _UNSOLVABLE = _admit(is_solvable), _admit(lambda case: not is_solvable(case))
_ROOMY = _admit(_is_roomy)
_solvable_graph = _where(lambda case, _: _connected_up(case) and is_solvable(case), (1.5, 4))
_unsolvable_graph = _where(lambda case, _: _connected_up(case) and not is_solvable(case), (2, 5))

SMALL = Group("small", 8, Shapes((2, 8), (2, 4)), _solvable_graph, _SOLVABLE)
RIGID = Group("rigid", 8, Shapes(sizes=(8, 14)), _build_rigid, _SOLVABLE)
SPARSE = Group(
    "sparse", 20, Shapes((9, 13), (3, 3)), _where(_needs_backtracking, (3.2, 4.4)), _SOLVABLE
)
ROOMY = Group("roomy", 12, Shapes((4, 24), (3, 5)), _build_roomy, _ROOMY)
ISOLATED = Group(
    "isolated",
    6,
    Shapes((3, 10), (3, 4)),
    lambda s, rng: _build_roomy(s, rng, rng.randint(1, 3)),
    _ROOMY,
)
UNSOLVABLE = Group("unsolvable", 8, Shapes((3, 9), (2, 3)), _unsolvable_graph, _UNSOLVABLE)
HOPELESS = replace(UNSOLVABLE, count=1, watch=NOT_WAITING)
PLATEAUS = Group("plateaus", 9, Shapes(sizes=(6, 6)), _build_paths, _SOLVABLE, GIVING_UP)
