"""Cases that only a course's class needs."""

from itertools import pairwise
from random import Random

from harness.checks.building.shapes import Shape, ShapeRange, shaped
from harness.checks.case import Case
from harness.checks.task import Draw
from harness.problems.definitions import replaced
from harness.problems.problem import Problem


def chains(kinds: tuple[str, ...], draw: Draw) -> Case | None:
    """Long propagation without a table: a row of comparisons, or one of two colors."""

    def build(shape: Shape, rng: Random) -> Case:
        order = rng.sample(range(shape.size), shape.size)
        kind = rng.choice([kind for kind in kinds if kind in ("<", ">", "!=")])
        values = tuple(shape.values(2 if kind == "!=" else shape.size + rng.randint(-1, 2)))
        domains = [values[:1] if (x, kind) == (order[0], "!=") else values for x in sorted(order)]
        constraints = [(x, y, kind, ()) for x, y in pairwise(order)]
        rng.shuffle(constraints)
        return Case.fresh(Problem(shape.names(shape.size, rng), (*domains,), (*constraints,)))

    return shaped(draw, build, ShapeRange(sizes=(2, 12)))


def empty_domains(draw: Draw) -> Case | None:
    """One variable has no value left, and each of the others has one."""

    def build(shape: Shape, rng: Random) -> Case:
        problem = shape.problem(rng)
        masks = replaced((1,) * shape.size, rng.randrange(shape.size), 0)
        return Case(problem, masks, tuple(mask - 1 for mask in masks))

    return shaped(draw, build, ShapeRange(sizes=(1, 3)))
