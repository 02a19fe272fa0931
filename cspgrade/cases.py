"""Making the problems that a task asks about. A kit has only what its checks need of this file."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from random import Random

from harness.checks.building import landscapes, propagation, searches, shapes
from harness.checks.case import Case
from harness.checks.model import Admit, any_case
from harness.checks.state import State
from harness.checks.task import Draw, Groups, Task
from harness.problems.problem import Problem
from harness.problems.rules import COMPARISONS, Label

Shape = shapes.Shape
# Between two variables, given by their numbers, stands a comparison such as "!=", or a table:
# for each value of the first, the numbers of the second's values that go with it.
Constraint = tuple[int, str | Sequence[Iterable[int]], int]


def draw_shape(
    draw: Draw,
    *,
    sizes: tuple[int, int] = shapes.ShapeRange.sizes,
    widths: tuple[int, int] = shapes.ShapeRange.widths,
    graphs: tuple[str, ...] = shapes.GRAPHS,
    mixes: tuple[tuple[str, ...], ...] = shapes.MIXES,
    looseness: tuple[int, int] = shapes.ShapeRange.looseness,
) -> Shape:
    """A plan for a problem: its `size` in variables, `width` in values, and style of labels.

    A mix is the kinds of constraint in one problem, and `looseness` the percentage of pairs that
    a table allows.
    """
    from harness.checks.building import strategies  # Hypothesis is slow to import

    return draw(strategies.shapes(shapes.ShapeRange(sizes, widths, graphs, mixes, looseness)))


def random_problem(shape: Shape, rng: Random, *, first_width: int | None = None) -> State:
    """`first_width` gives the first variable that many values."""
    return State.fresh(shape.problem(rng, first_width=first_width))


def problem_of(
    domains: Sequence[Iterable[Label]],
    constraints: Iterable[Constraint] = (),
    names: Iterable[Label] | None = None,
) -> State:
    """One variable for each domain. They are numbered from 0, and so called unless named."""
    values = tuple(map(tuple, domains))
    variables = tuple(range(len(values)) if names is None else names)
    if not len(set(variables)) == len(variables) == len(values):
        raise ValueError(f"{len(values)} domains need {len(values)} different names")
    compiled = tuple((x, y, *_rule(rule, values[x], values[y])) for x, rule, y in constraints)
    return State.fresh(Problem(variables, values, compiled))


def _rule(
    rule: str | Sequence[Iterable[int]], first: Sequence[Label], second: Sequence[Label]
) -> tuple[str, tuple[int, ...]]:
    if isinstance(rule, str):
        if rule not in COMPARISONS:
            raise ValueError(f"there is no comparison {rule!r}")
        return rule, ()
    rows = tuple(sum(1 << b for b in set(row)) for row in rule)
    if len(rows) != len(first) or any(row >> len(second) for row in rows):
        raise ValueError(f"this table needs {len(first)} rows of numbers below {len(second)}")
    return "table", rows


def pruned_at_random(problem: State, rng: Random) -> State:
    """The initial problem, perhaps with some values gone."""
    return shapes.pruned(problem.problem, rng).state


def assigned_at_random(problem: State, rng: Random, share: float) -> State:
    """The same with about this share of the variables assigned, consistently or not."""
    return shapes.assigned_at_random(problem.problem, rng, share).state


def assigned_consistently(
    problem: State, rng: Random, count: int, *, look_ahead: bool = False
) -> State:
    """The same with up to `count` assigned variables that agree, forward-checked on request."""
    return shapes.assigned_consistently(problem.problem, rng, count, look_ahead=look_ahead).state


def first_fit_fails(problem: State) -> bool:
    """Whether giving each variable in turn its first consistent value meets a dead end."""
    return searches.greedy_fails(problem.problem)


def mac_outcome(problem: State) -> tuple[bool, int]:
    """Whether MAC with MRV and LCV finds a solution, and the height of its tallest dead end."""
    return searches.failure_depth(problem.problem, problem.masks)


def is_smooth(problem: State) -> bool:
    """Whether every full assignment that is no solution can be improved by one move."""
    return landscapes.has_no_local_minimum(problem.problem)


def local_search_succeeds(
    problem: State,
    rng: Random,
    share: tuple[float, float],
    *,
    steps: int = 40,
    greedy: bool = False,
    noise: float = 0,
) -> bool:
    """Whether the share of simulated min-conflicts runs that end in a solution is in this range.

    They start at random unless `greedy`, and move at random with the probability `noise`.
    """
    return landscapes.success_share_within(
        problem.problem, rng, *share, steps=steps, greedy=greedy, noise=noise
    )


def ladder_after_many_arcs(draw: Draw) -> Case:
    """Over 1,000 arcs that need nothing, and a long propagation that must still follow them."""
    return propagation.build_many_arcs(draw_shape(draw, sizes=(3, 3)), draw.random)


def add_propagation_cases(task: Task, mixed_count: int = 130) -> tuple[Groups, Groups]:
    """Returns the ordinary ones, and the ladders, whose arc visits show the method."""
    return propagation.propagation_cases(task, mixed_count)


def add_pigeonhole_case(task: Task, admit: Admit = any_case) -> Groups:
    """An unsolvable problem that no lookahead refutes, so that a search must make choices."""
    return searches.pigeonhole_case(task, admit)


def add_patience_cases(task: Task, decoys: int) -> None:
    """Problems whose first choices all fail. In the longest, `decoys` values take long to."""
    searches.patience_cases(task, decoys)
