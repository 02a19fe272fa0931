"""A case with any arguments: plain data, problems, or both."""

from __future__ import annotations

import json
import marshal
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Any

from harness.checks.case import Case
from harness.checks.student_csp import CSP
from harness.problems.problem import Masks, Picks, Problem
from harness.problems.rules import COMPARISONS, Constraint
from harness.sandbox.inside import plain_data

as_students_know = partial(plain_data.built, CSP)


@dataclass(frozen=True)
class DataCase:
    text: str  # the arguments as JSON, so that no check can change them
    seed: int = 0

    @classmethod
    def of(cls, arguments: Sequence[Any], seed: int = 0) -> DataCase:
        """A problem among them may be a CSP, or a Case for its state."""
        given = (
            as_students_know(a.problem.to_data(), a.masks, a.picks) if isinstance(a, Case) else a
            for a in arguments
        )
        tree = plain_data.encoded(tuple(given))
        if kind := plain_data.not_plain(tree):
            raise TypeError(f"an argument holds a {kind}, which is neither plain data nor a CSP")
        return cls.from_data([tree, seed])

    @cached_property
    def tree(self) -> plain_data.Tree:
        return json.loads(self.text)

    def arguments(self) -> tuple[Any, ...]:
        """New ones on each call."""
        return tuple(plain_data.decoded(self.tree, as_students_know))

    def with_states(self) -> tuple[Any, ...]:
        """The arguments, with a Case in place of each CSP."""
        return tuple(plain_data.decoded(self.tree, as_state))

    @cached_property
    def packed(self) -> bytes:
        return marshal.dumps((True, self.tree, self.seed, min(self.bulk, 5000)))

    @property
    def bulk(self) -> int:
        return self.text.count(",") * 10 + len(self.text) // 4

    def to_data(self) -> list[Any]:
        return [self.tree, self.seed]

    @classmethod
    def from_data(cls, data: Sequence[Any]) -> DataCase:
        return cls(json.dumps(data[0], separators=(",", ":")), data[1])


AnyCase = Case | DataCase


def case_from_data(data: Sequence[Any]) -> AnyCase:
    return DataCase.from_data(data) if len(data) == 2 else Case.from_data(data)


def as_state(data: Sequence[Any], masks: Masks, picks: Picks) -> Case:
    """With each table that is a plain comparison written as one."""
    problem = Problem(*data)

    def plain(table: Constraint) -> Constraint:
        for kind in COMPARISONS:
            with suppress(TypeError):
                if problem.table(comparison := (*table[:2], kind, ())) == table[3]:
                    return comparison
        return table

    return Case(replace(problem, constraints=tuple(map(plain, problem.constraints))), masks, picks)
