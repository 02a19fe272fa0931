"""An immutable binary constraint problem.

Inside the harness a variable is its position in `variables`, a value is its position in the
variable's initial domain, and a set of values is a bit mask over those positions.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any

from harness.problems.rules import COMPARISONS, Constraint, Label, rule_of

Masks = tuple[int, ...]  # the values left, for each variable
Picks = tuple[int, ...]  # the value assigned to each variable, or UNASSIGNED
UNASSIGNED = -1


@lru_cache(maxsize=4096)
def members(mask: int) -> tuple[int, ...]:
    """The positions of the bits that are set."""
    return tuple(place for place in range(mask.bit_length()) if mask >> place & 1)


@dataclass(frozen=True)
class Problem:
    variables: tuple[Label, ...]
    domains: tuple[tuple[Label, ...], ...]
    constraints: tuple[Constraint, ...]

    @property
    def size(self) -> int:
        return len(self.variables)

    @cached_property
    def full(self) -> Masks:
        """The initial domains."""
        return tuple([(1 << len(domain)) - 1 for domain in self.domains])

    @cached_property
    def supports(self) -> list[dict[int, Masks]]:
        """supports[x][y][a] is the values of y that go with x=a. The keys are x's neighbors."""
        supports: list[dict[int, Masks]] = [{} for _ in self.variables]
        for constraint in self.constraints:
            x, y = constraint[:2]
            rows = self.table(constraint)
            if y in supports[x]:
                rows = tuple([old & new for old, new in zip(supports[x][y], rows)])
            supports[x][y] = rows
            supports[y][x] = _transposed(rows, len(self.domains[y]))
        return supports

    def table(self, constraint: Constraint) -> Masks:
        """For each value of the constraint's first variable, the values of its second it allows."""
        x, y, kind, data = constraint
        return data if kind == "table" else _tabulated(kind, data, self.domains[x], self.domains[y])

    def arcs(self) -> list[tuple[int, int]]:
        """Every arc, in the order of `CSP.arcs`."""
        return [(x, y) for x, neighbors in enumerate(self.supports) for y in neighbors]

    def pair_count(self) -> int:
        """How many pairs of variables share a constraint."""
        return len({(x, y) if x < y else (y, x) for x, y, _, _ in self.constraints})

    def values(self, variable: int, mask: int) -> list[Label]:
        return [self.domains[variable][place] for place in members(mask)]

    def clashes(self, picks: Sequence[int]) -> Iterator[Constraint]:
        """The constraints that an assignment, full or partial, breaks."""
        domains = self.domains
        for constraint in self.constraints:
            x, y, kind, data = constraint
            a, b = picks[x], picks[y]
            if a < 0 or b < 0:
                continue
            if kind == "table":
                holds = bool(data[a] >> b & 1)
            else:
                rule = COMPARISONS.get(kind) or rule_of(constraint, domains)
                holds = rule(domains[x][a], domains[y][b])
            if not holds:
                yield constraint

    def is_solution(self, picks: Sequence[int]) -> bool:
        return min(picks, default=0) >= 0 and next(self.clashes(picks), None) is None

    def restricted(self, masks: Sequence[int]) -> Problem:
        """The problem that has only these values. A variable with none is left out."""
        kept = [x for x, mask in enumerate(masks) if mask]
        position = {x: place for place, x in enumerate(kept)}
        constraints = []
        for x, y, kind, data in self.constraints:
            if masks[x] and masks[y]:
                if kind == "table":
                    data = tuple(squeezed(data[a], masks[y]) for a in members(masks[x]))
                constraints.append((position[x], position[y], kind, data))
        return Problem(
            tuple(self.variables[x] for x in kept),
            tuple(tuple(self.values(x, masks[x])) for x in kept),
            tuple(constraints),
        )

    def to_data(self) -> tuple[Any, ...]:
        return self.variables, self.domains, self.constraints

    @classmethod
    def from_data(cls, data: Sequence[Any]) -> Problem:
        """The inverse of to_data, also after JSON has turned the tuples into lists."""
        variables, domains, constraints = data
        return cls(
            as_labels(variables),
            tuple([as_labels(domain) for domain in domains]),
            tuple([(x, y, kind, tuple(rows)) for x, y, kind, rows in constraints]),
        )


def as_labels(items: Sequence[Any]) -> tuple[Label, ...]:
    """A JSON list of labels as a tuple. The labels of one list are all of one type."""
    return tuple(map(tuple, items)) if items and isinstance(items[0], list) else tuple(items)


def squeezed(mask: int, kept: int) -> int:
    """The mask as it reads once only the positions in `kept` exist."""
    return sum(1 << new for new, old in enumerate(members(kept)) if mask >> old & 1)


@lru_cache(maxsize=8192)
def _tabulated(kind: str, data: Masks, left: tuple[Label, ...], right: tuple[Label, ...]) -> Masks:
    rule = rule_of((0, 1, kind, data), (left, right))
    return tuple([sum([1 << place for place, b in enumerate(right) if rule(a, b)]) for a in left])


@lru_cache(maxsize=8192)
def _transposed(rows: Masks, width: int) -> Masks:
    columns = [0] * width
    for a, row in enumerate(rows):
        for b in members(row):
            columns[b] |= 1 << a
    return tuple(columns)
