"""One of our problems as a course's own objects, and the way back to positions."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from typing import Any, NamedTuple

from harness.problems.rules import rule_of
from harness.sandbox.inside.calls_format import FOREIGN, UNASSIGNED
from harness.sandbox.inside.positions import Positions, position

# On a variable object: its position and its problem. A deep copy then knows its own copy of both.
_TAG = "_cspgrade_place"


class State(NamedTuple):
    masks: list[int]
    picks: list[int]


class CourseProblem:
    """`hooks` are the adapter's functions: builds, reads, and perhaps variable."""

    def __init__(
        self,
        hooks: Mapping[str, Callable[..., Any]],
        one_value_is_assigned: bool,
        problem: Sequence[Any],
        given: State,
    ) -> None:
        names, domains, constraints = problem
        self._positions, self._reads = Positions(names, domains), hooks["reads"]
        self.one_value_is_assigned, self.given = one_value_is_assigned, given
        left = [[a for i, a in enumerate(d) if m >> i & 1] for d, m in zip(domains, given.masks)]
        self._rules = [(c[0], c[1], rule_of(c, domains)) for c in constraints]
        self.own = hooks["builds"](
            dict(zip(names, left)),
            [(names[x], names[y], rule) for x, y, rule in self._rules],
            {name: domain[a] for name, domain, a in zip(names, domains, given.picks) if a >= 0},
        )
        self._are_objects = "variable" in hooks
        self.variables = [hooks["variable"](self.own, n) if self._are_objects else n for n in names]

    def follow_copies(self) -> None:
        for x, variable in enumerate(self.variables):
            if self._are_objects and hash(variable) == object.__hash__(variable):  # by identity
                with suppress(AttributeError):
                    setattr(variable, _TAG, (x, self.own))

    def place(self, variable: Any) -> int:
        if not self._are_objects:
            return position(variable, self._positions.variables)
        alike = (type(one) is type(variable) and one == variable for one in self.variables)
        return next((x for x, is_it in enumerate(alike) if is_it), FOREIGN)

    def place_and_owner(self, variable: Any) -> tuple[int, Any]:
        """The same for a variable of the problem or of a copy, and which of them it is."""
        found: tuple[int, Any] = getattr(variable, _TAG, None) or (self.place(variable), self.own)
        return found

    def value_place(self, x: int, value: Any) -> int:
        return position(value, self._positions.domains[x])

    def picks(self, assignment: Mapping[Any, Any]) -> list[int] | None:
        """Of a mapping whose keys are the course's variables. None if one is not."""
        picks = [UNASSIGNED] * len(self.variables)
        for variable, value in assignment.items():
            if (x := self.place_and_owner(variable)[0]) < 0:
                return None
            picks[x] = self.value_place(x, value)
        return picks

    def is_solved(self, owner: Any) -> bool:
        """Whether each variable has one value left there, and these go together."""
        masks = self.state(owner).masks
        if any(mask.bit_count() != 1 for mask in masks):
            return False
        values = [d[mask.bit_length() - 1] for d, mask in zip(self._positions.domains, masks)]
        return all(rule(values[x], values[y]) for x, y, rule in self._rules)

    def state(self, owner: Any = None, assignment: Mapping[Any, Any] | None = None) -> State:
        """Of the problem, or of a copy. `assignment` is one that is kept apart from it."""
        read = self._reads(self.own if owner is None else owner)
        if self.one_value_is_assigned:  # the domains say it all
            return State(self._positions.masks(read), self.given.picks)
        domains, own = read
        picks = None if assignment is None else self.picks(assignment)
        return State(self._positions.masks(domains), picks or self._positions.picks(own))
