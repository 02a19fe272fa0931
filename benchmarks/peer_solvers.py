"""Four solvers on one planted coloring with 400 vertices and 40,000 edges."""

import operator
import random
import statistics
import sys
import time
from collections.abc import Callable, Mapping
from types import ModuleType
from typing import Any

from harness.audit.samples import compose
from harness.common.paths import TEMPLATE
from harness.problems import generators

VERTICES, EDGES, COLORS, GRAPHS = 400, 40_000, 4, 3
Edges = list[tuple[int, int]]
Search = Callable[[], Mapping[int, int]]


def solver_namespace(source: str) -> dict[str, Any]:
    sys.path.append(str(TEMPLATE))
    module = sys.modules["solver"] = ModuleType("solver")
    exec(source, vars(module))
    return vars(module)


def _reference(edges: Edges) -> Search:
    solver = solver_namespace(compose())
    constraints = [(u, v, operator.ne) for u, v in edges]
    csp = solver["CSP"](dict.fromkeys(range(VERTICES), range(COLORS)), constraints)
    return lambda: solver["mac_search"](csp)


def _aima(edges: Edges) -> Search:
    from aima import csp

    neighbors: dict[int, list[int]] = {v: [] for v in range(VERTICES)}
    for u, v in edges:
        neighbors[u].append(v)
        neighbors[v].append(u)
    problem = csp.MapColoringCSP(list(range(COLORS)), neighbors)
    return lambda: csp.backtracking_search(problem, csp.mrv, csp.lcv, csp.mac)


def _python_constraint(edges: Edges) -> Search:
    import constraint

    problem = constraint.Problem()
    problem.addVariables(range(VERTICES), list(range(COLORS)))
    for edge in edges:
        problem.addConstraint(constraint.AllDifferentConstraint(), edge)
    return lambda: problem.getSolution()


def _cp_sat(edges: Edges) -> Search:
    from ortools.sat.python import cp_model

    model, solver = cp_model.CpModel(), cp_model.CpSolver()
    colors = [model.new_int_var(0, COLORS - 1, str(v)) for v in range(VERTICES)]
    for u, v in edges:
        model.add(colors[u] != colors[v])

    def search() -> Mapping[int, int]:
        solver.solve(model)
        return dict(enumerate(map(solver.value, colors)))

    return search


def solver_seconds() -> dict[str, float]:
    """The median wall time of each search. Building the model is not counted."""
    solvers = {"reference": _reference, "aima": _aima}
    solvers |= {"python-constraint2": _python_constraint, "CP-SAT": _cp_sat}
    times: dict[str, list[float]] = {name: [] for name in solvers}
    for seed in range(GRAPHS):
        graph = generators.coloring(VERTICES, EDGES, COLORS, random.Random(seed), planted=True)
        for name, prepare in solvers.items():
            random.seed(seed)
            search = prepare([constraint[:2] for constraint in graph.problem.constraints])
            start = time.perf_counter()
            coloring = search()
            times[name].append(time.perf_counter() - start)
            if not graph.problem.is_solution([coloring[v] for v in range(VERTICES)]):
                raise RuntimeError(f"{name} gave a wrong coloring")
    return {name: statistics.median(own) for name, own in times.items()}
