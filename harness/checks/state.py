"""A problem at one moment, by the names of its variables and values. The masks stay behind it."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping
from itertools import starmap

from harness.checks.values import Values, mask_of
from harness.problems import definitions
from harness.problems.problem import UNASSIGNED, Masks, Picks, Problem
from harness.problems.rules import Label

Arc = tuple[Label, Label]


class State:
    """It never changes: `assigned`, `revised` and the like return another."""

    __slots__ = ("masks", "picks", "problem")

    def __init__(self, problem: Problem, masks: Masks, picks: Picks) -> None:
        self.problem, self.masks, self.picks = problem, masks, picks

    @classmethod
    def fresh(cls, problem: Problem) -> State:
        return cls(problem, problem.full, (UNASSIGNED,) * problem.size)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, State):
            return NotImplemented
        return (self.masks, self.picks, self.problem) == (other.masks, other.picks, other.problem)

    def __repr__(self) -> str:
        return f"<State { ({x: self.domain(x) for x in self.variables}) }, with {self.assignment}>"

    # The constraint graph

    @property
    def variables(self) -> tuple[Label, ...]:
        return self.problem.variables

    @property
    def isolated(self) -> list[Label]:
        """The variables without a neighbor."""
        return [x for x, others in zip(self.variables, self.problem.supports) if not others]

    def neighbors(self, x: Label) -> list[Label]:
        names = self.problem.variables
        return [names[y] for y in self.problem.supports[self.place(x)]]

    def arcs(self) -> list[Arc]:
        """Both directions of each pair of neighbors, in the order of `CSP.arcs`."""
        return self._named(self.problem.arcs())

    def constrained_pairs(self) -> list[Arc]:
        """The two variables of each constraint."""
        return self._named((x, y) for x, y, *_ in self.problem.constraints)

    # Domains

    def domain(self, x: Label) -> Values:
        """The values left."""
        own = self.place(x)
        return Values(self.problem.domains[own], self.masks[own])

    def initial_domain(self, x: Label) -> Values:
        own = self.place(x)
        return Values(self.problem.domains[own], self.problem.full[own])

    @property
    def emptied(self) -> list[Label]:
        """The variables that have no value left."""
        return [x for x, mask in zip(self.variables, self.masks) if not mask]

    def has_domains_of(self, other: State) -> bool:
        return self.masks == other.masks

    def lacking_in(self, other: State) -> dict[Label, Values]:
        """For each variable that has any, the values left here but not there."""
        rows = zip(self.problem.variables, self.problem.domains, self.masks, other.masks)
        return {x: Values(all_, own & ~theirs) for x, all_, own, theirs in rows if own & ~theirs}

    def partners(self, x: Label, a: Label, y: Label) -> Values:
        """The values left in x's neighbor y that go with x = a."""
        own, other = self._arc(x, y)
        allowed = self.problem.supports[own][other][self.value_place(own, a)]
        return Values(self.problem.domains[other], self.masks[other] & allowed)

    def supported(self, x: Label, y: Label) -> Values:
        """The values left in x that go with some value left in its neighbor y."""
        own, other = self._arc(x, y)
        kept = definitions.supported(self.problem, self.masks, own, other)
        return Values(self.problem.domains[own], kept)

    def inconsistent_arcs(self) -> list[Arc]:
        """Each (x, y) for which a value of x has no support in y."""
        return self._named(definitions.inconsistent_arcs(self.problem, self.masks))

    def ruled_out(self, x: Label, a: Label) -> int:
        """How many values of unassigned neighbors x = a rules out."""
        own = self.place(x)
        value = self.value_place(own, a)
        return definitions.ruled_out(self.problem, self.masks, self.picks, own, value)

    # The assignment

    @property
    def assignment(self) -> dict[Label, Label]:
        return self._labeled(self.picks)

    @property
    def unassigned(self) -> list[Label]:
        return [x for x, a in zip(self.problem.variables, self.picks) if a == UNASSIGNED]

    def is_assigned(self, x: Label) -> bool:
        return self.picks[self.place(x)] != UNASSIGNED

    def conflicts(self, x: Label, a: Label) -> list[Label]:
        """The assigned neighbors that disagree with x = a."""
        own, problem = self.place(x), self.problem
        against = definitions.clashing_neighbors(problem, self.picks, own, self.value_place(own, a))
        return [problem.variables[y] for y in against]

    def clashes(self) -> list[Arc]:
        """The two variables of each constraint that the assignment breaks."""
        return self._named((x, y) for x, y, *_ in self.problem.clashes(self.picks))

    def solution(self) -> dict[Label, Label] | None:
        """Some solution among the values left. For small problems."""
        picks = definitions.solution_within(self.problem, self.masks)
        return None if picks is None else self._labeled(picks)

    def is_solvable(self) -> bool:
        return definitions.solution_within(self.problem, self.masks) is not None

    # Other states of the same problem

    def with_domain(self, x: Label, values: Collection[Label]) -> State:
        own = self.place(x)
        mask = mask_of(self.problem.domains[own], values)
        return self._with(definitions.replaced(self.masks, own, mask))

    def assigned(self, assignment: Mapping[Label, Label]) -> State:
        """With these assigned too, each of which then has that one value left."""
        picks = list(self.picks)
        for x, a in assignment.items():
            own = self.place(x)
            picks[own] = self.value_place(own, a)
        return State(self.problem, definitions.narrowed(self.masks, tuple(picks)), tuple(picks))

    def revised(self, arcs: Iterable[Arc]) -> State:
        """After revising each of these arcs once, in turn."""
        masks = list(self.masks)
        for x, y in starmap(self._arc, arcs):
            masks[x] = definitions.supported(self.problem, masks, x, y)
        return self._with(tuple(masks))

    def forward_checked(self, x: Label) -> State:
        """Without the values of unassigned variables that disagree with the assigned x."""
        own = self.place(x)
        if self.picks[own] < 0:
            raise ValueError(f"{x!r} is not assigned")
        return self._with(definitions.forward_checked(self.problem, self.masks, self.picks, own))

    def arc_consistent(self) -> State | None:
        """With the largest arc-consistent domains, or None if one of them would be empty."""
        masks = definitions.closure(self.problem, self.masks)
        return None if masks is None else self._with(masks)

    def afresh(self) -> State:
        """A problem that starts with the values left here, and nothing assigned."""
        return State.fresh(self.problem.restricted(self.masks))

    # Between names and positions

    def place(self, x: Label) -> int:
        """Where x stands among the variables."""
        try:
            return self.problem.variables.index(x)
        except ValueError:
            raise ValueError(f"{x!r} is no variable of this problem") from None

    def places(self, arcs: Iterable[Arc]) -> tuple[tuple[int, int], ...]:
        return tuple([(self.place(x), self.place(y)) for x, y in arcs])

    def value_place(self, place: int, a: Label) -> int:
        try:
            return self.problem.domains[place].index(a)
        except ValueError:
            raise ValueError(f"{a!r} is no value of {self.variables[place]!r}") from None

    def _arc(self, x: Label, y: Label) -> tuple[int, int]:
        own, other = self.place(x), self.place(y)
        if other not in self.problem.supports[own]:
            raise ValueError(f"{x!r} and {y!r} share no constraint")
        return own, other

    def _named(self, arcs: Iterable[tuple[int, int]]) -> list[Arc]:
        names = self.problem.variables
        return [(names[x], names[y]) for x, y in arcs]

    def _labeled(self, picks: Picks) -> dict[Label, Label]:
        rows = zip(self.problem.variables, self.problem.domains, picks)
        return {x: domain[a] for x, domain, a in rows if a >= 0}

    def _with(self, masks: Masks) -> State:
        return State(self.problem, masks, self.picks)
