"""Seeded random instances."""

from __future__ import annotations

from bisect import bisect_right
from itertools import accumulate
from math import isqrt
from random import Random

from harness.common.errors import InputError
from harness.problems import families
from harness.problems.definitions import (
    closure,
    replaced,
)
from harness.problems.families import Edge, Instance
from harness.problems.limits import within_limit
from harness.problems.problem import Problem, members

DIFFICULTIES = range(1, 6)
PROOF_STATES = 400  # a clue stays if its removal cannot be proved harmless within this many


def _pair_number(number: int) -> Edge:
    """The pair (u, v), u < v, that has this place in the list of all pairs."""
    v = (1 + isqrt(1 + 8 * number)) // 2
    return number - v * (v - 1) // 2, v


def _random_pairs(size: int, count: int, rng: Random, what: str) -> list[Edge]:
    possible = size * (size - 1) // 2
    if count > possible:
        raise InputError(f"{size} {what} have only {possible:,} pairs, not {count:,}.")
    return [_pair_number(number) for number in rng.sample(range(possible), count)]


def coloring(vertices: int, edges: int, colors: int, rng: Random, *, planted: bool) -> Instance:
    """A random graph. With `planted`, edges join only vertices whose hidden colors differ."""
    within_limit("vertices", vertices)
    within_limit("edges", edges)
    within_limit("colors", colors)
    within_limit("values in all", vertices * colors)
    if not planted:
        return families.coloring(vertices, _random_pairs(vertices, edges, rng, "vertices"), colors)
    even = sorted(v % colors for v in range(vertices))
    for hidden in (sorted(rng.randrange(colors) for _ in range(vertices)), even):
        # With the vertices in order of color, each can be joined to all of the later colors.
        first_partner = [bisect_right(hidden, color) for color in hidden]
        offsets = list(accumulate((vertices - first for first in first_partner), initial=0))
        if edges <= offsets[-1]:
            break
    else:
        raise InputError(
            f"A graph with {vertices} vertices and a {colors}-coloring has at most "
            f"{offsets[-1]:,} edges, not {edges:,}."
        )
    name = rng.sample(range(vertices), vertices)  # so that the order gives nothing away
    chosen = []
    for number in rng.sample(range(offsets[-1]), edges):
        u = bisect_right(offsets, number) - 1
        chosen.append((name[u], name[first_partner[u] + number - offsets[u]]))
    return families.coloring(vertices, chosen, colors)


def rigid_coloring(vertices: int, colors: int, rng: Random) -> Instance:
    """A chain of cliques, each of which forces the next one's colors.

    MRV completes a clique first and then has only forced moves, however it breaks ties. A fixed
    order guesses at far-apart vertices, and learns much later that the guesses disagree.
    """
    within_limit("vertices", vertices)
    within_limit("edges", vertices * (colors - 1))
    within_limit("colors", colors)
    within_limit("values in all", vertices * colors)
    clique: list[int] = []
    edges: list[Edge] = []
    for vertex in rng.sample(range(vertices), vertices):
        if len(clique) == colors:
            clique.pop(rng.randrange(2))  # one of the oldest, so that no vertex becomes a hub
        edges += [(other, vertex) for other in clique]
        clique.append(vertex)
    return families.coloring(vertices, rng.sample(edges, len(edges)), colors)


def queens(side: int, chance: float, rng: Random) -> Instance:
    """A board on which each cell is open with this probability."""
    cells = range(within_limit("queens", side))
    return families.queens([[c for c in cells if rng.random() < chance] for _ in cells])


def binary_csp(size: int, width: int, pairs: int, tightness: float, rng: Random) -> Instance:
    """Constraints on random pairs, each forbidding this share of the pairs of values."""
    within_limit("vertices", size)
    within_limit("edges", pairs)
    within_limit("values in all", size * width)
    within_limit("table entries in all", pairs * width * width)
    constraints = []
    for x, y in sorted(_random_pairs(size, pairs, rng, "variables")):
        rows = [(1 << width) - 1] * width
        for entry in rng.sample(range(width * width), round(tightness * width * width)):
            rows[entry // width] ^= 1 << entry % width
        constraints.append((x, y, "table", tuple(rows)))
    names = tuple(f"x{number}" for number in range(size))
    return Instance("csp", Problem(names, (tuple(range(width)),) * size, tuple(constraints)))


def futoshiki(side: int, difficulty: int, rng: Random, *, solvable: bool = True) -> Instance:
    """A puzzle with exactly one solution, or none. The higher the difficulty, the fewer clues."""
    within_limit("cells on a side", side)
    square = _latin_square(side, rng)
    cells = range(side * side)
    touching = [(x, x + 1) for x in cells if (x + 1) % side] + [
        (x, x + side) for x in cells[:-side]
    ]
    signs = [
        (x, y) if square[x] < square[y] else (y, x)
        for x, y in rng.sample(touching, len(touching) // 2)
    ]
    givens = list(square)
    every_digit = (1 << side) - 1

    def digits() -> list[int]:
        return [1 << given - 1 if given else every_digit for given in givens]

    for cell in rng.sample(cells, len(cells) * min(10, 4 + 2 * difficulty) // 10):
        others_there = [*replaced(digits(), cell, every_digit ^ digits()[cell])]
        if _proved_unsolvable(side, others_there, signs):
            givens[cell] = 0
    for sign in rng.sample(signs, len(signs) * max(0, difficulty - 3) // 2):
        others = [other for other in signs if other != sign]
        if _proved_unsolvable(side, digits(), [*others, sign[::-1]]):
            signs = others
    if solvable:
        return families.futoshiki(side, givens, signs)
    return _spoiled(side, square, givens, signs, [p for p in touching if p not in signs], rng)


def _spoiled(
    side: int,
    square: list[int],
    givens: list[int],
    signs: list[Edge],
    free: list[Edge],
    rng: Random,
) -> Instance:
    """The puzzle with one more sign, which its only solution breaks; a subtle one if there is."""
    wrong = [(x, y) if square[x] > square[y] else (y, x) for x, y in free if (y, x) not in signs]
    if not wrong:
        raise InputError("A board with one cell always has a solution.")
    rng.shuffle(wrong)
    spoiled = [families.futoshiki(side, givens, [*signs, sign]) for sign in wrong]
    return next((one for one in spoiled if closure(one.problem, one.problem.full)), spoiled[0])


def _proved_unsolvable(side: int, cells: list[int], signs: list[Edge]) -> bool:
    """Whether no Latin square fits these digits, as bit masks, within PROOF_STATES guesses."""
    grids = [(cells, [cell for cell, digits in enumerate(cells) if not digits & digits - 1])]
    for _ in range(PROOF_STATES):
        grid, settled = grids.pop()
        if _crossed_out(side, grid, settled, signs):
            open_cells = [
                (digits.bit_count(), c) for c, digits in enumerate(grid) if digits & digits - 1
            ]
            if not open_cells:
                return False
            _, cell = min(open_cells)
            grids += [([*replaced(grid, cell, 1 << d)], [cell]) for d in members(grid[cell])[::-1]]
        if not grids:
            return True
    return False


def _crossed_out(side: int, grid: list[int], settled: list[int], signs: list[Edge]) -> bool:
    """Cross out what the settled cells and the signs forbid. False if a cell has nothing left."""
    while all(grid):
        before = list(grid)
        for cell in settled:
            row, column = cell - cell % side, cell % side
            for other in {*range(row, row + side), *range(column, len(grid), side)} - {cell}:
                grid[other] &= ~before[cell]
        for small, large in signs:
            grid[small] &= (1 << grid[large].bit_length()) - 1 >> 1
            grid[large] &= -(grid[small] & -grid[small]) << 1
        if grid == before:
            return True
        settled = [
            c for c, digits in enumerate(grid) if digits != before[c] and not digits & digits - 1
        ]
    return False


def _latin_square(side: int, rng: Random) -> list[int]:
    """Row by row: any Latin rectangle can be extended by a row, so none is ever taken back."""
    rows: list[list[int]] = []
    while len(rows) < side:
        row: list[int] = []
        for column in range(side):
            used = {*row, *(above[column] for above in rows)}
            if not (free := [digit for digit in range(1, side + 1) if digit not in used]):
                break
            row.append(rng.choice(free))
        else:
            rows.append(row)
    return [digit for row in rows for digit in row]
