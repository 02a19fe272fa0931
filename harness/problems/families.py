"""The classic puzzles, as constraint problems."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cache
from itertools import combinations

from harness.problems.problem import Problem
from harness.problems.rules import Constraint

Edge = tuple[int, int]
_DIGITS = tuple(range(1, 10))


@dataclass(frozen=True)
class Instance:
    """A problem, and what it takes to show it as its family does."""

    family: str  # coloring, queens, futoshiki, sudoku or csp
    problem: Problem
    side: int = 0  # of the board
    title: str = ""
    warnings: tuple[str, ...] = ()

    @property
    def signs(self) -> list[Edge]:
        """Futoshiki's (smaller cell, larger cell) pairs."""
        return [(x, y) for x, y, kind, _ in self.problem.constraints if kind == "<"]

    @property
    def givens(self) -> list[int]:
        """A grid's digits row by row, with 0 for an empty cell."""
        return [domain[0] if len(domain) == 1 else 0 for domain in self.problem.domains]


def coloring(vertices: int, edges: Iterable[Edge], colors: int) -> Instance:
    pairs = dict.fromkeys((u, v) if u < v else (v, u) for u, v in edges)
    constraints = tuple((u, v, "!=", ()) for u, v in pairs)
    domains = (tuple(range(colors)),) * vertices
    return Instance("coloring", Problem(tuple(range(vertices)), domains, constraints))


def queens(columns_by_row: Sequence[Iterable[int]]) -> Instance:
    side = len(columns_by_row)
    constraints = tuple((x, y, "queens", (y - x,)) for x, y in combinations(range(side), 2))
    domains = tuple(tuple(columns) for columns in columns_by_row)
    return Instance("queens", Problem(tuple(range(side)), domains, constraints), side)


def futoshiki(side: int, givens: Sequence[int], signs: Iterable[Edge]) -> Instance:
    ordered: list[Constraint] = [(x, y, "<", ()) for x, y in signs]
    return Instance("futoshiki", _latin_square(side, givens, ordered), side)


def sudoku(givens: Sequence[int], title: str = "") -> Instance:
    domains = tuple((given,) if given else _DIGITS for given in givens)
    return Instance("sudoku", replace(_empty_sudoku(), domains=domains), 9, title)


@cache
def _empty_sudoku() -> Problem:
    """Made once, so that the puzzles of a file share their constraints."""
    boxes: list[Constraint] = [
        (x, y, "!=", ())
        for x, y in combinations(range(81), 2)
        if (x // 27, x % 9 // 3) == (y // 27, y % 9 // 3)
    ]
    return _latin_square(9, [0] * 81, boxes)


def _latin_square(side: int, givens: Sequence[int], more: list[Constraint]) -> Problem:
    taken = {frozenset(constraint[:2]) for constraint in more}
    lines: list[Constraint] = [
        (x, y, "!=", ())
        for x, y in combinations(range(side * side), 2)
        if (x // side == y // side or x % side == y % side) and frozenset((x, y)) not in taken
    ]
    digits = tuple(range(1, side + 1))
    return Problem(
        tuple(divmod(cell, side) for cell in range(side * side)),
        tuple((given,) if given else digits for given in givens),
        (*lines, *more),
    )
