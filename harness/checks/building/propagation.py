"""Cases with long propagation."""

from dataclasses import replace
from itertools import combinations
from random import Random

from harness.checks.building.shapes import (
    Shape,
    ShapeRange,
    assigned_at_random,
    assigned_consistently,
    shaped,
)
from harness.checks.case import Case
from harness.checks.judging.fixpoint import outlasts
from harness.checks.judging.states import assigned_agree
from harness.checks.task import Draw, Groups, Task
from harness.problems.definitions import closure
from harness.problems.problem import Problem
from harness.problems.rules import Constraint
from harness.sandbox.inside.calls_format import Watch

LADDER_HEIGHT = 14
BYSTANDERS = 4


def _build(shape: Shape, rng: Random) -> Case:
    return assigned_consistently(shape.problem(rng), rng, rng.choice((0, 0, 1, 2)))


def _build_clashing(shape: Shape, rng: Random) -> Case | None:
    """Everything is assigned, so only revising an assigned variable can reveal the clash."""
    case = assigned_at_random(shape.problem(rng), rng, 1)
    return None if assigned_agree(case) else case


def _build_deep(shape: Shape, rng: Random) -> Case | None:
    survives = rng.random() < 0.8
    for _ in range(30):
        case = _build(shape, rng)
        wanted = (closure(case.problem, case.masks) is not None) == survives
        if wanted and outlasts(1, case):
            return case
    return None


def _build_ladder(shape: Shape, rng: Random) -> Case:
    """A ring that sheds one value per lap in any order, and a clique that it never affects."""
    size = shape.size + BYSTANDERS
    order = rng.sample(range(size), size)
    ring, bystanders = order[: shape.size], order[shape.size :]
    values = sorted(shape.values(LADDER_HEIGHT))
    top, everything = 1 << LADDER_HEIGHT - 1, (1 << LADDER_HEIGHT) - 1
    higher_or_top = tuple(everything >> a + 1 << a + 1 | top for a in range(LADDER_HEIGHT))
    constraints: list[Constraint] = [(ring[-1], ring[0], "table", higher_or_top)]
    constraints += [(x, y, "<=", ()) for x, y in zip(ring, ring[1:])]  # noqa: RUF007
    constraints += [(x, y, "!=", ()) for x, y in combinations(bystanders, 2)]
    constraints.append((bystanders[0], rng.choice(ring), "!=", ()))
    rng.shuffle(constraints)
    domains = tuple(tuple(values if x in ring else values[:BYSTANDERS]) for x in range(size))
    problem = Problem(shape.names(size, rng), domains, tuple(constraints))
    return Case.fresh(problem, watched=tuple(bystanders))


def build_many_arcs(shape: Shape, rng: Random) -> Case:
    """Over 1,000 arcs that need nothing, and a ladder that must still be climbed after them."""
    ladder = _build_ladder(replace(shape, name_style="numbers", ragged=False), rng).problem
    crowd = range(ladder.size, ladder.size + 33)
    slack = tuple((x, y, "<=", ()) for x, y in combinations(crowd, 2))
    domains = ladder.domains + (ladder.domains[0][:1],) * len(crowd)
    return Case.fresh(Problem((*ladder.variables, *crowd), domains, ladder.constraints + slack))


def propagation_cases(task: Task, mixed_count: int = 130) -> tuple[Groups, Groups]:
    """Add them to the task. The second are the ladders, on which the method shows."""

    @task.cases(count=mixed_count)
    def mixed(draw: Draw) -> Case | None:
        return shaped(draw, _build, ShapeRange(looseness=(50, 85)))

    @task.cases(count=5)
    def clashing(draw: Draw) -> Case | None:
        return shaped(draw, _build_clashing, ShapeRange(sizes=(2, 4)))

    @task.cases(count=40)
    def deep(draw: Draw) -> Case | None:
        return shaped(draw, _build_deep, ShapeRange((3, 6), (3, 5), looseness=(40, 60)))

    @task.cases(count=3, more=2, watch=Watch.ARC_VISITS)
    def ladders(draw: Draw) -> Case | None:
        return shaped(draw, _build_ladder, ShapeRange(sizes=(3, 4)))

    return mixed + clashing + deep, ladders
