"""Small coloring problems for whole programs."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from itertools import combinations
from random import Random

from harness.checks.building.searches import failure_depth, greedy_fails
from harness.checks.building.shapes import Shape, ShapeRange, shaped
from harness.checks.case import Case
from harness.checks.judging.states import is_solvable
from harness.checks.model import (
    OnTimeout,
)
from harness.checks.task import Draw, Groups, Task
from harness.problems.definitions import closure, replaced, ruled_out
from harness.problems.families import Edge
from harness.problems.problem import UNASSIGNED, Masks, Problem, members

RIGID_COLORS = 3
PATHS = 4
PLATEAU_COUNT = 9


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


def _dive_fails(problem: Problem, tie_break: Callable[[int, Masks], float]) -> bool:
    """Whether MAC with MRV and LCV meets a dead end."""
    masks: Masks | None = problem.full
    while masks and (undecided := [x for x, mask in enumerate(masks) if mask & mask - 1]):
        left, nobody = masks, (UNASSIGNED,) * problem.size
        x = min(undecided, key=lambda x: (left[x].bit_count(), tie_break(x, left)))
        a = min(members(left[x]), key=partial(ruled_out, problem, left, nobody, x))
        masks = closure(problem, replaced(left, x, 1 << a), [x])
    return masks is None


def _misleads(case: Case, rng: Random) -> bool:
    """MAC must backtrack with the degree rule and without it, and under most other ties."""
    problem = case.problem

    def by_degree(x: int, masks: Masks) -> int:
        return -sum(bool(masks[y] & masks[y] - 1) for y in problem.supports[x])

    return (
        _connected_up(case)
        and _dive_fails(problem, by_degree)
        and _dive_fails(problem, lambda x, _: 0)
        and is_solvable(case)
        and sum(_dive_fails(problem, lambda x, _: rng.random()) for _ in range(5)) >= 3
    )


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


def small_cases(task: Task) -> Groups:
    @task.cases(count=8, admit=_SOLVABLE)
    def small(draw: Draw) -> Case | None:
        return shaped(draw, _solvable_graph, ShapeRange((2, 8), (2, 4)))

    return small


def isolated_cases(task: Task) -> Groups:
    @task.cases(count=6, admit=_ROOMY)
    def isolated(draw: Draw) -> Case | None:
        return shaped(
            draw,
            lambda s, rng: _build_roomy(s, rng, rng.randint(1, 3)),
            ShapeRange((3, 10), (3, 4)),
        )

    return isolated


def search_cases(task: Task) -> Groups:
    @task.cases(count=8, admit=_SOLVABLE)
    def rigid(draw: Draw) -> Case | None:
        return shaped(draw, _build_rigid, ShapeRange(sizes=(8, 14)))

    @task.cases(count=20, admit=_SOLVABLE)
    def sparse(draw: Draw) -> Case | None:
        return shaped(draw, _where(_needs_backtracking, (3.2, 4.4)), ShapeRange((9, 13), (3, 3)))

    @task.cases(count=8, admit=_SOLVABLE)
    def misleading(draw: Draw) -> Case | None:
        return shaped(draw, _where(_misleads, (3.6, 4.2)), ShapeRange((13, 16), (3, 3)))

    return rigid + sparse + misleading


def roomy_cases(task: Task) -> Groups:
    @task.cases(count=12, admit=_ROOMY)
    def roomy(draw: Draw) -> Case | None:
        return shaped(draw, _build_roomy, ShapeRange((4, 24), (3, 5)))

    return roomy


def unsolvable_cases(task: Task, count: int, on_timeout: OnTimeout) -> Groups:
    @task.cases(count=count, admit=_UNSOLVABLE, on_timeout=on_timeout)
    def unsolvable(draw: Draw) -> Case | None:
        return shaped(draw, _unsolvable_graph, ShapeRange((3, 9), (2, 3)))

    return unsolvable


def plateau_cases(task: Task) -> Groups:
    @task.cases(count=PLATEAU_COUNT, admit=_SOLVABLE, on_timeout=OnTimeout.GIVE_UP)
    def plateaus(draw: Draw) -> Case | None:
        return shaped(draw, _build_paths, ShapeRange(sizes=(6, 6)))

    return plateaus
