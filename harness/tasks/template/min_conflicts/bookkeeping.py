"""Cases for local search that show faults in its bookkeeping, which luck hides elsewhere."""

from itertools import combinations
from random import Random

from cspgrade import Case
from cspgrade.cases import Shape, problem_of

from .landscapes import SMOOTH_STEPS


def build_couples(shape: Shape, rng: Random) -> Case:
    """Separate pairs that must be equal. One move mends a pair, but chance rarely mends all."""
    order = rng.sample(range(shape.size), shape.size)
    constraints = [(x, "==", y) for x, y in zip(order[::2], order[1::2])]
    domains = [shape.values(shape.width)] * shape.size
    problem = problem_of(domains, constraints, shape.names(shape.size, rng))
    return Case.of(problem, max_steps=SMOOTH_STEPS)


def admit_couples(case: Case) -> Case | None:
    """Only while either end of any conflict can mend it, so that there is no local minimum."""
    problem = case.state
    separate = all(len(problem.neighbors(x)) <= 1 for x in problem.variables)
    mendable = separate and not problem.inconsistent_arcs()
    return case if mendable and case.max_steps >= SMOOTH_STEPS else None


def build_strangers(shape: Shape, rng: Random) -> Case:
    """An unsolvable triangle that shares no value, so one meant for another variable is refused."""
    values = rng.sample(shape.values(6), 6)
    domains = list(zip(values[::2], values[1::2]))
    constraints = [(x, [{1}, {0}], y) for x, y in combinations(range(3), 2)]
    return Case.of(problem_of(domains, constraints, shape.names(3, rng)), max_steps=120)


def build_leftover(shape: Shape, rng: Random) -> Case:
    """One move ends a variable's conflicts with two others, which still conflict."""
    values, (free, x, y) = shape.values(shape.width), rng.sample(range(3), 3)
    only = [rng.choice(values)]
    domains = [values if z == free else only for z in range(3)]
    constraints = [(free, "==", x), (free, "==", y), (x, "!=", y)]
    return Case.of(problem_of(domains, constraints, shape.names(3, rng)), max_steps=20)
