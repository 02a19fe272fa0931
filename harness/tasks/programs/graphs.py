"""Small coloring problems for whole programs."""

from collections.abc import Callable
from functools import partial
from itertools import combinations
from random import Random

from cspgrade import Case, Draw, Groups, Label, OnTimeout, State, Task
from cspgrade.cases import Shape, draw_shape, first_fit_fails, mac_outcome
from cspgrade.colorings import Edge, as_graph, color_count, graph

RIGID_COLORS = 3
PATHS = 4
PLATEAU_COUNT = 9
# Graphs of ten vertices that mislead MAC are too rare to draw. Each two digits are an edge.
_MISLEADING = (
    "01 02 04 05 09 12 18 29 34 36 37 48 59 67 69 78 79",
    "07 09 12 15 16 19 24 28 29 35 37 38 45 46 47 57 89",
    "02 06 07 16 18 23 28 35 36 39 46 57 59 68 78 79",
)


def _shuffled(size: int, edges: list[Edge], colors: int, rng: Random) -> State:
    name = rng.sample(range(size), size)
    return graph(size, [(name[u], name[v]) for u, v in rng.sample(edges, len(edges))], colors)


def _random_graph(
    shape: Shape, rng: Random, degree: tuple[float, float], wanted: Callable[[State], bool]
) -> Case | None:
    """One without an isolated vertex, whose mean degree is in this range."""
    pairs = list(combinations(range(shape.size), 2))
    for _ in range(30):
        count = min(len(pairs), max(1, round(shape.size * rng.uniform(*degree) / 2)))
        problem = _shuffled(shape.size, rng.sample(pairs, count), shape.width, rng)
        if not problem.isolated and wanted(problem):
            return Case.of(problem)
    return None


def _needs_backtracking(problem: State) -> bool:
    solved, height = mac_outcome(problem)
    return solved and height > 0 and first_fit_fails(problem)


def _dive_fails(problem: State, tie_break: Callable[[State, Label], float]) -> bool:
    """Whether MAC with MRV and LCV meets a dead end."""
    while undecided := [x for x in problem.variables if len(problem.domain(x)) > 1]:
        x = min(undecided, key=lambda x: (len(problem.domain(x)), tie_break(problem, x)))
        color = min(problem.domain(x), key=partial(problem.ruled_out, x))
        if (below := problem.with_domain(x, {color}).arc_consistent()) is None:
            return True
        problem = below
    return False


def _misleads(rng: Random, problem: State) -> bool:
    """MAC must backtrack with the degree rule and without it, and under most other ties."""

    def by_degree(now: State, x: Label) -> int:
        return -sum(len(now.domain(y)) > 1 for y in now.neighbors(x))

    return (
        _dive_fails(problem, by_degree)
        and _dive_fails(problem, lambda now, x: 0)
        and problem.is_solvable()
        and sum(_dive_fails(problem, lambda now, x: rng.random()) for _ in range(5)) >= 3
    )


def _is_roomy(problem: State) -> bool:
    """Every vertex has a free color whatever its neighbors have, so no local minimum exists."""
    return all(len(problem.neighbors(x)) < color_count(problem) for x in problem.variables)


def _is_unsolvable(problem: State) -> bool:
    return not problem.is_solvable()


def _build_paths(shape: Shape, rng: Random) -> State:
    """With two colors, a conflict leaves a path only by moves that gain nothing.

    Random ties walk it to an end, and always taking the first tie leaves it where it is.
    """
    size = PATHS * shape.size
    return _shuffled(size, [(v, v + 1) for v in range(size) if (v + 1) % shape.size], 2, rng)


def _build_rigid(shape: Shape, rng: Random) -> State:
    """Triangles glued along edges: one coloring, up to the names of the colors."""
    edges = [(0, 1)]
    for vertex in range(2, shape.size):
        edges += [(end, vertex) for end in rng.choice(edges)]
    return _shuffled(shape.size, edges, RIGID_COLORS, rng)


def _build_roomy(shape: Shape, rng: Random, isolated: int = 0) -> State:
    degrees, edges = [0] * shape.size, []
    pairs = list(combinations(range(shape.size), 2))
    for u, v in rng.sample(pairs, len(pairs)):
        if max(degrees[u], degrees[v]) < shape.width - 1:
            edges.append((u, v))
            degrees[u], degrees[v] = degrees[u] + 1, degrees[v] + 1
    return _shuffled(shape.size + isolated, edges, shape.width, rng)


def _admit(wanted: Callable[[State], bool], case: Case) -> Case | None:
    numbered = as_graph(case)
    return numbered if numbered and wanted(numbered.state) else None


_SOLVABLE, _UNSOLVABLE = partial(_admit, State.is_solvable), partial(_admit, _is_unsolvable)
_ROOMY = partial(_admit, _is_roomy)


def small_cases(task: Task) -> Groups:
    @task.cases(count=8, admit=_SOLVABLE)
    def small(draw: Draw) -> Case | None:
        shape = draw_shape(draw, sizes=(2, 8), widths=(2, 4))
        return _random_graph(shape, draw.random, (1.5, 4), State.is_solvable)

    return small


def isolated_cases(task: Task) -> Groups:
    @task.cases(count=6, admit=_ROOMY)
    def isolated(draw: Draw) -> Case:
        shape, rng = draw_shape(draw, sizes=(3, 10), widths=(3, 4)), draw.random
        return Case.of(_build_roomy(shape, rng, rng.randint(1, 3)))

    @task.cases(count=2, admit=_ROOMY)
    def large_isolated(draw: Draw) -> Case:
        return Case.of(
            _build_roomy(draw_shape(draw, sizes=(12, 14), widths=(3, 4)), draw.random, 1)
        )

    return isolated + large_isolated


def search_cases(task: Task) -> Groups:
    @task.cases(count=8, admit=_SOLVABLE)
    def rigid(draw: Draw) -> Case:
        return Case.of(_build_rigid(draw_shape(draw, sizes=(8, 14)), draw.random))

    @task.cases(count=20, admit=_SOLVABLE)
    def sparse(draw: Draw) -> Case | None:
        shape = draw_shape(draw, sizes=(9, 13), widths=(3, 3))
        return _random_graph(shape, draw.random, (3.2, 4.4), _needs_backtracking)

    @task.cases(count=8, admit=_SOLVABLE)
    def misleading(draw: Draw) -> Case | None:
        shape, rng = draw_shape(draw, sizes=(13, 16), widths=(3, 3)), draw.random
        return _random_graph(shape, rng, (3.6, 4.2), partial(_misleads, rng))

    @task.cases(count=6, admit=_SOLVABLE)
    def small_misleading(draw: Draw) -> Case | None:
        rng = draw.random
        edges = [(int(u), int(v)) for u, v in map(tuple, rng.choice(_MISLEADING).split())]
        orders = (_shuffled(10, edges, 3, rng) for _ in range(20))
        return next((Case.of(problem) for problem in orders if _misleads(rng, problem)), None)

    return rigid + sparse + misleading + small_misleading


def roomy_cases(task: Task) -> Groups:
    @task.cases(count=12, admit=_ROOMY)
    def roomy(draw: Draw) -> Case:
        return Case.of(_build_roomy(draw_shape(draw, sizes=(4, 24), widths=(3, 5)), draw.random))

    return roomy


def unsolvable_cases(task: Task, count: int, on_timeout: OnTimeout) -> Groups:
    @task.cases(count=count, admit=_UNSOLVABLE, on_timeout=on_timeout)
    def unsolvable(draw: Draw) -> Case | None:
        shape = draw_shape(draw, sizes=(3, 9), widths=(2, 3))
        return _random_graph(shape, draw.random, (2, 5), _is_unsolvable)

    return unsolvable


def plateau_cases(task: Task) -> Groups:
    @task.cases(count=PLATEAU_COUNT, admit=_SOLVABLE, on_timeout=OnTimeout.GIVE_UP)
    def plateaus(draw: Draw) -> Case:
        return Case.of(_build_paths(draw_shape(draw, sizes=(6, 6)), draw.random))

    return plateaus
