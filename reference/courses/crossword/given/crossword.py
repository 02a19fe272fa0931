"""A stand-in for the course's file of this name: a grid, its slots, and where they cross."""

from __future__ import annotations

import re
from itertools import permutations


class Variable:
    """A slot for one word, which starts in row `i` and column `j`."""

    ACROSS, DOWN = "across", "down"

    def __init__(self, i: int, j: int, direction: str, length: int) -> None:
        self.i, self.j, self.direction, self.length = i, j, direction, length
        is_down = direction == self.DOWN
        self.cells = [(i + n, j) if is_down else (i, j + n) for n in range(length)]

    def _key(self) -> tuple[int, int, str, int]:
        return self.i, self.j, self.direction, self.length

    def __hash__(self) -> int:
        return hash(self._key())

    def __eq__(self, other: Variable) -> bool:
        # As in the course, comparing with anything else raises AttributeError, even with None.
        return self._key() == (other.i, other.j, other.direction, other.length)

    def __repr__(self) -> str:
        return f"Variable{self._key()}"


class Crossword:
    """In the structure file, `_` is an open square. The other file has a word on each line."""

    def __init__(self, structure_file: str, words_file: str) -> None:
        with open(structure_file) as grid, open(words_file) as listed:
            rows = grid.read().splitlines()
            self.words = {word.upper() for word in listed.read().splitlines()}
        self.height, self.width = len(rows), max(map(len, rows))
        rows = [row.ljust(self.width) for row in rows]
        self.structure = [[square == "_" for square in row] for row in rows]

        columns = ["".join(column) for column in zip(*rows)]
        slots = [Variable(i, j, Variable.DOWN, length) for j, i, length in _runs(columns)]
        slots += [Variable(i, j, Variable.ACROSS, length) for i, j, length in _runs(rows)]
        self.variables = set(sorted(slots, key=lambda slot: (slot.i, slot.j)))  # noqa: C414
        self.overlaps = {(x, y): _crossing(x, y) for x, y in permutations(self.variables, 2)}

    def neighbors(self, var: Variable) -> set[Variable]:
        """The slots that cross this one."""
        return {other for other in self.variables if other != var and self.overlaps[other, var]}


def _runs(lines: list[str]) -> list[tuple[int, int, int]]:
    """The line, start and length of each run of two or more open squares."""
    found = ((n, run) for n, line in enumerate(lines) for run in re.finditer("__+", line))
    return [(n, run.start(), len(run[0])) for n, run in found]


def _crossing(x: Variable, y: Variable) -> tuple[int, int] | None:
    shared = (cell for cell in x.cells if cell in y.cells)
    return next(((x.cells.index(cell), y.cells.index(cell)) for cell in shared), None)
