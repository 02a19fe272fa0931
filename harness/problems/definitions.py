"""The textbook's notions, as functions of bit masks. Every verdict rests on these."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar

from harness.problems.problem import Masks, Picks, Problem, members

_allowance: ContextVar[Iterator[int] | None] = ContextVar("allowance", default=None)


class TooManyStates(Exception):
    """A search went past the count that `limited_to` set."""


@contextmanager
def limited_to(states: int) -> Iterator[None]:
    """Bound the searches in this block by a count, so that the outcome is the same anywhere."""
    token = _allowance.set(iter(range(states)))
    try:
        yield
    finally:
        _allowance.reset(token)


def _spend() -> None:
    if (allowance := _allowance.get()) is not None and next(allowance, None) is None:
        raise TooManyStates


def supported(problem: Problem, masks: Sequence[int], x: int, y: int) -> int:
    """The values left in x that go with some value left in y."""
    rows, reach = problem.supports[y][x], 0
    for b in members(masks[y]):
        reach |= rows[b]
    return masks[x] & reach


def inconsistent_arcs(problem: Problem, masks: Sequence[int]) -> list[tuple[int, int]]:
    return [(x, y) for x, y in problem.arcs() if supported(problem, masks, x, y) != masks[x]]


def closure(
    problem: Problem, masks: Sequence[int], changed: Iterable[int] | None = None
) -> Masks | None:
    """The largest arc-consistent domains within these, or None if one would be empty.

    `changed` may name the only variables that lost values since the domains were consistent.
    """
    _spend()
    left = list(masks)
    suspects = set(range(len(left)) if changed is None else changed)
    while suspects:
        y = suspects.pop()
        values = members(left[y])
        for x, rows in problem.supports[y].items():
            reach = 0
            for b in values:
                reach |= rows[b]
            if left[x] & ~reach:
                left[x] &= reach
                if not left[x]:
                    return None
                suspects.add(x)
    return tuple(left) if all(left) else None


def replaced(items: Sequence[int], place: int, item: int) -> tuple[int, ...]:
    return (*items[:place], item, *items[place + 1 :])


def narrowed(masks: Sequence[int], picks: Picks) -> Masks:
    """The domains with each assigned variable cut down to its value."""
    return tuple([mask if a < 0 else 1 << a for mask, a in zip(masks, picks)])


def forward_checked(problem: Problem, masks: Sequence[int], picks: Picks, x: int) -> Masks:
    """The domains without the values of unassigned variables that disagree with x's value."""
    left = list(masks)
    for y, rows in problem.supports[x].items():
        if picks[y] < 0:
            left[y] &= rows[picks[x]]
    return tuple(left)


def clashing_neighbors(problem: Problem, picks: Sequence[int], x: int, a: int) -> list[int]:
    """The assigned neighbors that disagree with x=a."""
    return [
        y for y, rows in problem.supports[x].items() if picks[y] >= 0 and ~rows[a] >> picks[y] & 1
    ]


def conflict_counts(problem: Problem, picks: Sequence[int], x: int) -> list[int]:
    """For each initial value of x, how many assigned neighbors disagree with it."""
    counts = [0] * len(problem.domains[x])
    for y in problem.supports[x]:
        if picks[y] >= 0:
            for a in members(problem.full[x] & ~problem.supports[y][x][picks[y]]):
                counts[a] += 1
    return counts


def ruled_out(problem: Problem, masks: Sequence[int], picks: Picks, x: int, a: int) -> int:
    """How many values of unassigned neighbors x=a rules out."""
    neighbors = problem.supports[x].items()
    return sum([(masks[y] & ~rows[a]).bit_count() for y, rows in neighbors if picks[y] < 0])


def solution_within(
    problem: Problem, masks: Sequence[int], changed: Iterable[int] | None = None
) -> Picks | None:
    """Some solution that uses only these values, if there is one. For small problems.

    Students get this code, so it is on purpose no backtracking search. It joins the variables
    one by one into a table of what can be left for the others, with one way to reach each row.
    """
    left = closure(problem, masks, changed)
    if left is None:
        return None
    # In arc-consistent domains, any value will do for a variable without an undecided neighbor.
    picks = [(mask & -mask).bit_length() - 1 for mask in left]
    order = _joined_order(problem, left)
    table: dict[Masks, Picks] = {tuple([left[x] for x in order]): ()}
    for place, x in enumerate(order):
        later = [problem.supports[x].get(y) for y in order[place + 1 :]]
        joined: dict[Masks, Picks] = {}
        for (own, *others), values in table.items():
            _spend()
            for a in members(own):
                row = tuple([m if rows is None else m & rows[a] for m, rows in zip(others, later)])
                if all(row) and row not in joined:
                    joined[row] = (*values, a)
        table = joined
    for x, a in zip(order, table.get((), ())):
        picks[x] = a
    return tuple(picks) if table else None


def _joined_order(problem: Problem, masks: Masks) -> list[int]:
    """The undecided variables that have such a neighbor, each part of the graph in one stretch."""
    undecided = {x for x, mask in enumerate(masks) if mask & mask - 1}
    undecided = {x for x in undecided if not undecided.isdisjoint(problem.supports[x])}
    order: list[int] = []
    while undecided:
        part = [min(undecided)]
        undecided.remove(part[0])
        for x in part:
            part += sorted(undecided.intersection(problem.supports[x]))
            undecided.difference_update(problem.supports[x])
        order += part
    return order
