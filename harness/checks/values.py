"""A set of one variable's values, with a bit mask behind it."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Set

from harness.checks.wording import in_braces
from harness.problems.problem import members
from harness.problems.rules import Label


class Values(Set[Label]):
    """It keeps the order of the initial domain, and prints as a message would show it."""

    __slots__ = ("_domain", "_mask")

    def __init__(self, domain: tuple[Label, ...], mask: int) -> None:
        self._domain, self._mask = domain, mask

    @classmethod
    def _from_iterable(cls, values: Iterable[Label]) -> frozenset[Label]:
        return frozenset(values)  # a union may reach beyond the domain

    def __iter__(self) -> Iterator[Label]:
        return map(self._domain.__getitem__, members(self._mask))

    def __len__(self) -> int:
        return self._mask.bit_count()

    def __contains__(self, value: object) -> bool:
        return value in self._domain and bool(self._mask >> self._domain.index(value) & 1)

    def __eq__(self, other: object) -> bool:
        if type(other) is Values and other._domain is self._domain:
            return self._mask == other._mask
        return super().__eq__(other)

    def __and__(self, other: Iterable[Label]) -> Values:
        return Values(self._domain, self._mask & mask_of(self._domain, other))

    def __sub__(self, other: Iterable[Label]) -> Values:
        return Values(self._domain, self._mask & ~mask_of(self._domain, other))

    def __repr__(self) -> str:
        return in_braces(self)


def mask_of(domain: tuple[Label, ...], values: Iterable[Label]) -> int:
    """Of those values that are in the domain."""
    if type(values) is Values and values._domain is domain:
        return values._mask
    wanted = set(values)
    return sum(1 << place for place, a in enumerate(domain) if a in wanted)
