"""The shape of a small random problem, and problems and states of a given shape."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from itertools import combinations, pairwise
from random import Random

from harness.checks.case import Case
from harness.checks.task import Draw
from harness.problems.definitions import clashing_neighbors, forward_checked, narrowed
from harness.problems.problem import UNASSIGNED, Problem, members
from harness.problems.rules import Constraint, Label

GRAPHS = ("chain", "ring", "star", "tree", "sparse", "dense")
# Not-equal alone hides the commonest mistakes, so most mixes have little of it.
MIXES = (("table",), ("table", "!=", "<", ">=", "=="), ("<", "<=", ">", "!="), ("!=",))
NAME_STYLES = ("letters", "numbers", "cells")
VALUE_STYLES = ("from zero", "around zero", "large", "words", "pairs")


@dataclass(frozen=True)
class ShapeRange:
    """The range that shapes are drawn from."""

    sizes: tuple[int, int] = (1, 6)
    widths: tuple[int, int] = (2, 4)
    graphs: tuple[str, ...] = GRAPHS
    mixes: tuple[tuple[str, ...], ...] = MIXES
    looseness: tuple[int, int] = (40, 85)


@dataclass(frozen=True)
class Shape:
    size: int
    width: int
    graph: str
    mix: tuple[str, ...]
    looseness: int  # the percentage of pairs that a table allows
    name_style: str
    value_style: str
    ragged: bool  # whether domains differ in size and order

    def names(self, count: int, rng: Random) -> tuple[Label, ...]:
        numbers = rng.sample(range(count), count) if self.ragged else list(range(count))
        if self.name_style == "letters":
            return tuple("ABCDEFGHIJKLMNOPQRSTUVWXYZ"[number] for number in numbers)
        return tuple(divmod(n, 3) if self.name_style == "cells" else n for n in numbers)

    def values(self, count: int) -> list[Label]:
        match self.value_style:
            case "around zero":
                return [number - count // 2 for number in range(count)]
            case "large":  # past the small numbers for which `is` happens to work
                return [1000 + 7 * number for number in range(count)]
            case "words":
                return [f"v{number}" for number in range(count)]
            case "pairs":
                return [divmod(number, 2) for number in range(count)]
        return list(range(count))

    def problem(self, rng: Random, *, first_width: int | None = None) -> Problem:
        pool = self.values(self.width)
        domains = [tuple(pool)] * self.size
        if self.ragged:
            sizes = [rng.randint(max(1, self.width - 2), self.width) for _ in domains]
            domains = [tuple(rng.sample(pool, size)) for size in sizes]
        if first_width is not None:
            wide = self.values(first_width)
            domains = [tuple(wide), *(tuple(rng.sample(wide, len(d))) for d in domains[1:])]
        edges = self._edges(rng)
        if edges and rng.random() < 0.25:
            edges.append(rng.choice(edges))
        constraints = [self._constraint(rng.sample(edge, 2), domains, rng) for edge in edges]
        rng.shuffle(constraints)
        return Problem(self.names(self.size, rng), tuple(domains), tuple(constraints))

    def clique(self, size: int, colors: int, linked: Iterable[int], rng: Random) -> Problem:
        """A coloring of `size` variables, of which the linked ones must all differ."""
        constraints = tuple((x, y, "!=", ()) for x, y in combinations(linked, 2))
        return Problem(self.names(size, rng), (tuple(self.values(colors)),) * size, constraints)

    def _edges(self, rng: Random) -> list[tuple[int, int]]:
        order = rng.sample(range(self.size), self.size)
        match self.graph:
            case "chain":
                return list(pairwise(order))
            case "ring":
                return list(pairwise(order + order[: self.size > 2]))
            case "star":
                return [(order[0], other) for other in order[1:]]
            case "tree":
                return [(rng.choice(order[:i]), order[i]) for i in range(1, self.size)]
        chance = {"sparse": 0.4, "dense": 0.75, "complete": 1.0}[self.graph]
        return [pair for pair in combinations(order, 2) if rng.random() < chance]

    def _constraint(
        self, pair: list[int], domains: list[tuple[Label, ...]], rng: Random
    ) -> Constraint:
        (x, y), kind = pair, rng.choice(self.mix)
        if kind != "table":
            return x, y, kind, ()
        columns = range(len(domains[y]))
        chance = self.looseness / 100
        rows = [sum(1 << b for b in columns if rng.random() < chance) for _ in domains[x]]
        return x, y, kind, tuple(rows)


def pruned(problem: Problem, rng: Random) -> Case:
    """A state with nothing assigned, and perhaps some values gone."""
    chance = rng.choice((0, 0.15, 0.35))
    masks = [
        sum(1 << a for a in members(full) if rng.random() >= chance) or full
        for full in problem.full
    ]
    return Case(problem, tuple(masks), (UNASSIGNED,) * problem.size)


def assigned_at_random(problem: Problem, rng: Random, share: float) -> Case:
    """A state in which about this share of the variables is assigned, consistently or not."""
    masks = pruned(problem, rng).masks
    picks = tuple(rng.choice(members(m)) if rng.random() < share else UNASSIGNED for m in masks)
    return Case(problem, narrowed(masks, picks), picks)


def assigned_consistently(
    problem: Problem, rng: Random, count: int, *, look_ahead: bool = False
) -> Case:
    """A state with up to `count` assigned variables that agree, forward-checked on request."""
    masks, picks = pruned(problem, rng).masks, [UNASSIGNED] * problem.size
    for x in rng.sample(range(problem.size), min(count, problem.size)):
        picks[x] = rng.choice(members(masks[x]))
        after = narrowed(masks, tuple(picks))
        if look_ahead:
            after = forward_checked(problem, after, tuple(picks), x)
        if all(after) and not clashing_neighbors(problem, picks, x, picks[x]):
            masks = after
        else:
            picks[x] = UNASSIGNED
    return Case(problem, masks, tuple(picks))


def shaped(
    draw: Draw, build: Callable[[Shape, Random], Case | None], allowed: ShapeRange
) -> Case | None:
    """A case that is built to a drawn shape."""
    from harness.checks.building.strategies import shapes  # Hypothesis is slow to import

    return build(draw(shapes(allowed)), draw.random)
