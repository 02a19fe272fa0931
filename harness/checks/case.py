"""A case: one problem in one state, and the arguments to ask about it."""

from __future__ import annotations

import marshal
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from harness.checks import wording
from harness.checks.state import Arc, State
from harness.problems.problem import UNASSIGNED, Masks, Picks, Problem
from harness.problems.rules import Label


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

    @classmethod
    def of(
        cls,
        state: State,
        *variables: Label,
        value: Label = ...,
        arcs: Iterable[Arc] | None = None,
        max_steps: int = 0,
        watched: Iterable[Label] = (),
        seed: int = 0,
    ) -> Case:
        """A call on this state, with those of `variables` to `max_steps` that are given."""
        focus = tuple(map(state.place, variables))
        return cls(
            state.problem,
            state.masks,
            state.picks,
            focus,
            UNASSIGNED if value is ... else state.value_place(focus[0], value),
            None if arcs is None else state.places(arcs),
            tuple(map(state.place, watched)),
            max_steps,
            seed,
        )

    @property
    def state(self) -> State:
        return State(self.problem, self.masks, self.picks)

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
        return wording.name(self.problem.variables[x])

    def label(self, x: int, a: int) -> str:
        return repr(self.problem.domains[x][a])

    def pair(self, x: int, a: int) -> str:
        return wording.pair(self.problem.variables[x], self.problem.domains[x][a])

    def values(self, x: int, mask: int) -> str:
        """A set of values, as a sentence shows it."""
        return wording.in_braces(self.problem.values(x, mask))

    def assignment(self, picks: Sequence[int]) -> str:
        return wording.pairs(State(self.problem, self.masks, tuple(picks)).assignment)
