"""Cases for local search that show faults in its bookkeeping, which luck hides elsewhere."""

from itertools import combinations
from random import Random

from harness.checks.case import Case
from harness.checks.landscapes import SMOOTH_STEPS
from harness.checks.model import Group
from harness.checks.shapes import Shape, Shapes
from harness.problems.definitions import inconsistent_arcs
from harness.problems.problem import Problem


def _build_couples(shape: Shape, rng: Random) -> Case:
    """Separate pairs that must be equal. One move mends a pair, but chance rarely mends all."""
    order = rng.sample(range(shape.size), shape.size)
    constraints = tuple((x, y, "==", ()) for x, y in zip(order[::2], order[1::2]))
    domains = (tuple(shape.values(shape.width)),) * shape.size
    problem = Problem(shape.names(shape.size, rng), domains, constraints)
    return Case.fresh(problem, max_steps=SMOOTH_STEPS)


def _admit_couples(case: Case) -> Case | None:
    """Only while either end of any conflict can mend it, so that there is no local minimum."""
    separate = max(map(len, case.problem.supports)) <= 1
    mendable = separate and not inconsistent_arcs(case.problem, case.masks)
    return case if mendable and case.max_steps == SMOOTH_STEPS else None


def _build_strangers(shape: Shape, rng: Random) -> Case:
    """An unsolvable triangle that shares no value, so one meant for another variable is refused."""
    values = rng.sample(shape.values(6), 6)
    domains = tuple(zip(values[::2], values[1::2]))
    constraints = tuple((x, y, "table", (0b10, 0b01)) for x, y in combinations(range(3), 2))
    return Case.fresh(Problem(shape.names(3, rng), domains, constraints), max_steps=120)


def _build_leftover(shape: Shape, rng: Random) -> Case:
    """One move ends a variable's conflicts with two others, which still clash with each other."""
    values, (free, x, y) = tuple(shape.values(shape.width)), rng.sample(range(3), 3)
    only = (rng.choice(values),)
    domains = tuple(values if z == free else only for z in range(3))
    constraints = ((free, x, "==", ()), (free, y, "==", ()), (x, y, "!=", ()))
    return Case.fresh(Problem(shape.names(3, rng), domains, constraints), max_steps=20)


COUPLES = Group("couples", 8, Shapes((10, 10), (3, 3)), _build_couples, _admit_couples)
STRANGERS = Group("strangers", 7, Shapes(), _build_strangers)
LEFTOVERS = Group("leftovers", 10, Shapes(widths=(8, 10)), _build_leftover)
