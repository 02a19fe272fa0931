"""A case: one problem in one state, and the arguments to ask about it."""

from __future__ import annotations

import marshal
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from harness.problems.problem import UNASSIGNED, Masks, Picks, Problem


@dataclass(frozen=True)
class Case:
    problem: Problem
    masks: Masks
    picks: Picks
    focus: tuple[int, ...] = ()  # the variables that are passed as arguments
    value: int = UNASSIGNED  # the value that is passed, a value of the first focus variable
    arcs: tuple[tuple[int, int], ...] | None = None
    watched: tuple[int, ...] = ()  # variables between which constraint checks are counted
    max_steps: int = 0
    seed: int = 0

    @classmethod
    def fresh(cls, problem: Problem, **fields: Any) -> Case:
        """A case with nothing assigned or pruned."""
        return cls(problem, problem.full, (UNASSIGNED,) * problem.size, **fields)

    def arguments(self) -> tuple[Any, ...]:
        """What the function gets after the problem, but for a random generator."""
        names = self.problem.variables
        arguments = [names[x] for x in self.focus]
        if self.value != UNASSIGNED:
            arguments.append(self.problem.domains[self.focus[0]][self.value])
        if self.arcs is not None:
            arguments.append([(names[x], names[y]) for x, y in self.arcs])
        if self.max_steps:
            arguments.append(self.max_steps)
        return tuple(arguments)

    @cached_property
    def packed(self) -> bytes:
        """What a worker gets to see, which holds no expected answer. Made once for a class."""
        state = (self.problem.to_data(), self.masks, self.picks)
        return marshal.dumps((False, *state, self.arguments(), self.seed, self.watched))

    @property
    def bulk(self) -> int:
        return sum(map(len, self.problem.domains))

    def to_data(self) -> list[Any]:
        state = [self.problem.to_data(), self.masks, self.picks]
        return [*state, self.focus, self.value, self.arcs, self.watched, self.max_steps, self.seed]

    @classmethod
    def from_data(cls, data: Sequence[Any]) -> Case:
        problem, masks, picks, focus, value, arcs, watched, max_steps, seed = data
        arcs = None if arcs is None else tuple(map(tuple, arcs))
        state = Problem.from_data(problem), tuple(masks), tuple(picks)
        return cls(*state, tuple(focus), value, arcs, tuple(watched), max_steps, seed)

    def name(self, x: int) -> str:
        """A variable, as a sentence calls it."""
        label = self.problem.variables[x]
        return label if isinstance(label, str) else f"variable {label!r}"

    def label(self, x: int, a: int) -> str:
        return repr(self.problem.domains[x][a])

    def pair(self, x: int, a: int) -> str:
        return f"{self.name(x)} = {self.label(x, a)}"

    def values(self, x: int, mask: int) -> str:
        """A set of values, as a sentence shows it."""
        shown = [repr(a) for a in self.problem.values(x, mask)]
        return "{" + ", ".join(shown if len(shown) <= 10 else [*shown[:8], "...", shown[-1]]) + "}"

    def assignment(self, picks: Sequence[int]) -> str:
        pairs = [self.pair(x, a) for x, a in enumerate(picks) if a >= 0]
        return ", ".join(pairs if len(pairs) <= 16 else [*pairs[:16], "..."]) or "nothing"
