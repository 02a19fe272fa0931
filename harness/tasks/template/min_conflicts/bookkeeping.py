"""Cases for local search that show faults in its bookkeeping, which luck hides elsewhere."""

from itertools import combinations
from random import Random

from harness.checks.building.shapes import Shape
from harness.checks.case import Case
from harness.problems.definitions import inconsistent_arcs
from harness.problems.problem import Problem
from harness.tasks.template.min_conflicts.landscapes import SMOOTH_STEPS


def build_couples(shape: Shape, rng: Random) -> Case:
    """Separate pairs that must be equal. One move mends a pair, but chance rarely mends all."""
    order = rng.sample(range(shape.size), shape.size)
    constraints = tuple((x, y, "==", ()) for x, y in zip(order[::2], order[1::2]))
    domains = (tuple(shape.values(shape.width)),) * shape.size
    problem = Problem(shape.names(shape.size, rng), domains, constraints)
    return Case.fresh(problem, max_steps=SMOOTH_STEPS)


def admit_couples(case: Case) -> Case | None:
    """Only while either end of any conflict can mend it, so that there is no local minimum."""
    separate = max(map(len, case.problem.supports)) <= 1
    mendable = separate and not inconsistent_arcs(case.problem, case.masks)
    return case if mendable and case.max_steps >= SMOOTH_STEPS else None


def build_strangers(shape: Shape, rng: Random) -> Case:
    """An unsolvable triangle that shares no value, so one meant for another variable is refused."""
    values = rng.sample(shape.values(6), 6)
    domains = tuple(zip(values[::2], values[1::2]))
    constraints = tuple((x, y, "table", (0b10, 0b01)) for x, y in combinations(range(3), 2))
    return Case.fresh(Problem(shape.names(3, rng), domains, constraints), max_steps=120)


def build_leftover(shape: Shape, rng: Random) -> Case:
    """One move ends a variable's conflicts with two others, which still clash with each other."""
    values, (free, x, y) = tuple(shape.values(shape.width)), rng.sample(range(3), 3)
    only = (rng.choice(values),)
    domains = tuple(values if z == free else only for z in range(3))
    constraints = ((free, x, "==", ()), (free, y, "==", ()), (x, y, "!=", ()))
    return Case.fresh(Problem(shape.names(3, rng), domains, constraints), max_steps=20)
