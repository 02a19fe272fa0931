"""Keeping drawn and shrunk cases within what a course's class can express."""

from __future__ import annotations

from dataclasses import dataclass, replace
from itertools import combinations
from random import Random
from string import ascii_uppercase
from typing import Any

from harness.checks.building.shapes import Shape
from harness.checks.case import Case
from harness.checks.model import Group, admitted
from harness.checks.task import Draw
from harness.problems.definitions import forward_checked, replaced, solution_within
from harness.problems.problem import UNASSIGNED, Problem, members, squeezed
from harness.problems.rules import Constraint
from harness.sandbox.inside.calls_format import Returns, Watch

_STRICT = ("<", ">")


@dataclass(frozen=True)
class Fit:
    """What the cases of one task must be like."""

    kinds: tuple[str, ...]  # of constraints; none for a class that takes any rule
    one_value_is_assigned: bool
    has_text_names: bool
    returns: Returns

    def group(self, group: Group) -> Group:
        def make(draw: Draw) -> Case | None:
            case = group.make(_Steered(draw, self.kinds, self._needs_dead_ends(group)))
            return case and (_with_implied(case, draw.random) if self.kinds else case)

        def admit(case: Case) -> Case | None:
            for way in (case, self._propagated(case)):
                fitted = way and self._fitted(way, group)
                if fair := fitted and admitted(group, fitted):
                    return self._fitted(fair, group)
            return None

        recipe = f"adapted {self.kinds} {self.one_value_is_assigned} {self.has_text_names}"
        return replace(group, make=make, admit=admit, recipe=f"{recipe} {group.watch.value}")

    def _needs_dead_ends(self, group: Group) -> bool:
        return self.returns == Returns.SOLUTION and group.watch == Watch.CHOICES

    def _fitted(self, case: Case, group: Group) -> Case | None:
        if self.kinds and any(c[2] not in self.kinds for c in case.problem.constraints):
            return None
        case = _without_history(_with_constraints(case, _distinct(case.problem.constraints)))
        if self.has_text_names and not all(isinstance(v, str) for v in case.problem.variables):
            case = replace(case, problem=replace(case.problem, variables=_letters(case.problem)))
        if self.one_value_is_assigned:
            singles = _singles(case)
            if self.returns != Returns.SOLUTION:
                case = replace(case, picks=singles)
            elif any(case.problem.clashes(singles)):
                return None  # a search takes what is assigned at the start on trust
        if self._counts_matter(case, group):
            case = _with_constraints(case, _without_implied(case.problem.constraints))
            return None if self._counts_matter(case, group) else case
        return case

    def _counts_matter(self, case: Case, group: Group) -> bool:
        """Whether counting by constraint can give another answer than counting by neighbor."""
        problem = case.problem
        if problem.pair_count() == len(problem.constraints):
            return False
        if self.returns == Returns.VALUES:
            return not _value_counts_agree(case)
        if self._needs_dead_ends(group):  # LCV is judged only where a solution lies ahead
            return solution_within(problem, case.masks) is not None
        return self.returns == Returns.VARIABLE

    def _propagated(self, case: Case) -> Case | None:
        """Forward-checked from every variable that has one value, since those are assigned."""
        while self.one_value_is_assigned and all(case.masks):
            masks, singles = case.masks, _singles(case)
            for x in (x for x, a in enumerate(singles) if a >= 0):
                masks = forward_checked(case.problem, masks, singles, x)
            if masks == case.masks:
                return case
            case = replace(case, masks=masks)
        return None


class _Steered:
    """Gives every shape labels that any class takes, and constraints that this one has."""

    def __init__(self, draw: Draw, kinds: tuple[str, ...], needs_dead_ends: bool) -> None:
        self._draw, self.random = draw, draw.random
        self._kinds, self._needs_dead_ends = kinds, needs_dead_ends

    def __call__(self, strategy: Any, /) -> Any:
        shape = self._draw(strategy)
        if not isinstance(shape, Shape):
            return shape
        if shape.value_style == "pairs":
            shape = replace(shape, value_style="words")
        if not self._kinds:
            return shape
        rng, mix = self.random, tuple(kind for kind in shape.mix if kind in self._kinds)
        if "table" in shape.mix:
            mix = self._kinds + ("!=",) * rng.choice((0, 2, 6))
        if self._needs_dead_ends and shape.size > 5 and shape.width < 5:
            # Propagation sees through comparisons. It takes few colors to mislead it.
            mix = ("!=",) * 12 + mix[: rng.choice((0, 3))]
            shape = replace(shape, width=rng.choice((3, 3, 4)), size=shape.size + rng.randint(0, 2))
        return replace(shape, mix=mix or ("!=",), ragged=shape.ragged or rng.random() < 0.3)


def _singles(case: Case) -> tuple[int, ...]:
    return tuple(m.bit_length() - 1 if m.bit_count() == 1 else UNASSIGNED for m in case.masks)


def _letters(problem: Problem) -> tuple[str, ...]:
    ranks = [sorted(problem.variables).index(name) for name in problem.variables]
    is_short = problem.size <= len(ascii_uppercase)
    return tuple(ascii_uppercase[rank] if is_short else f"X{rank}" for rank in ranks)


def _without_history(case: Case) -> Case:
    """The class knows only the values left, and a value that is asked about is one of them."""
    masks, picks, value = case.masks, case.picks, case.value
    if value != UNASSIGNED and not masks[x := case.focus[0]] >> value & 1:
        masks, picks = replaced(masks, x, masks[x] | 1 << value), replaced(picks, x, UNASSIGNED)
    kept = [mask or 1 for mask in masks]
    if tuple(kept) == case.problem.full:
        return replace(case, masks=masks, picks=picks)
    return replace(
        case,
        problem=case.problem.restricted(kept),
        masks=tuple(map(squeezed, masks, kept)),
        picks=tuple(a if a < 0 else members(own).index(a) for a, own in zip(picks, kept)),
        value=value if value < 0 else members(kept[case.focus[0]]).index(value),
    )


def _with_constraints(case: Case, constraints: list[Constraint]) -> Case:
    if len(constraints) == len(case.problem.constraints):
        return case
    return replace(case, problem=replace(case.problem, constraints=tuple(constraints)))


def _distinct(constraints: tuple[Constraint, ...]) -> list[Constraint]:
    """A pair has one comparison, or != and a strict one.

    Then it is all the same whether a function takes them one by one or together.
    """
    kept: list[Constraint] = []
    on_pair: dict[frozenset[int], list[str]] = {}
    for constraint in constraints:
        kinds = on_pair.setdefault(frozenset(constraint[:2]), [])
        if not kinds or sorted([*kinds, constraint[2]]) in (["!=", "<"], ["!=", ">"]):
            kinds.append(constraint[2])
            kept.append(constraint)
    return kept


def _with_implied(case: Case, rng: Random) -> Case:
    """Now and then, A != B beside each A < B, as in Futoshiki. That changes no answer."""
    if rng.random() < 0.6:
        return case
    constraints = list(case.problem.constraints)
    for x, y, kind, _ in case.problem.constraints:
        if kind in _STRICT:
            constraints.insert(rng.randint(0, len(constraints)), (x, y, "!=", ()))
    return _with_constraints(case, constraints)


def _without_implied(constraints: tuple[Constraint, ...]) -> list[Constraint]:
    strict = {frozenset(c[:2]) for c in constraints if c[2] in _STRICT}
    return [c for c in constraints if c[2] != "!=" or frozenset(c[:2]) not in strict]


def _value_counts_agree(case: Case) -> bool:
    """Whether every order that is right by constraint is right by neighbor too."""
    problem, (x,) = case.problem, case.focus

    def lost(one: Problem, a: int) -> int:
        return sum((case.masks[y] & ~rows[a]).bit_count() for y, rows in one.supports[x].items())

    each = [replace(problem, constraints=(c,)) for c in problem.constraints if x in c[:2]]
    costs = [(lost(problem, a), sum(lost(one, a) for one in each)) for a in members(case.masks[x])]
    return all(a == b or by_a < by_b for (a, by_a), (b, by_b) in combinations(sorted(costs), 2))
