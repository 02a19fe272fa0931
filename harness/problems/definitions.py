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
    if (allowance := _allowance.get()) is not None and next(allowance, None) is None:
        raise TooManyStates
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


def objectors(problem: Problem, picks: Sequence[int], x: int, a: int) -> list[int]:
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
    """Some solution that uses only these values, if there is one. For small problems."""
    left = closure(problem, masks, changed)
    if left is None:
        return None
    picks = [(mask & -mask).bit_length() - 1 for mask in left]
    # Parts that no constraint joins are solved one by one. Solved together, each choice in one
    # would repeat the whole refutation of another.
    for part in _open_parts(problem, left):
        _, x = min((left[x].bit_count(), x) for x in part)
        alone = [mask if y in part else 1 << picks[y] for y, mask in enumerate(left)]
        for a in members(left[x]):
            if found := solution_within(problem, replaced(alone, x, 1 << a), [x]):
                break
        else:
            return None
        for y in part:
            picks[y] = found[y]
    return tuple(picks)


def _open_parts(problem: Problem, masks: Masks) -> Iterator[set[int]]:
    """The connected sets of two or more undecided variables.

    In arc-consistent domains, any value will do for a variable outside of them.
    """
    undecided = {x for x, mask in enumerate(masks) if mask & mask - 1}
    while undecided:
        waiting = [undecided.pop()]
        part = set(waiting)
        while waiting and undecided:
            reached = undecided.intersection(problem.supports[waiting.pop()])
            undecided -= reached
            part |= reached
            waiting += reached
        if len(part) > 1:
            yield part
