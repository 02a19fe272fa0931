"""Mistakes that this course's class invites: a list for a domain, and two constraints on a pair."""

from __future__ import annotations

import operator
from collections.abc import Callable, Sequence
from functools import partial
from itertools import product
from typing import Any, NamedTuple

from cspgrade import Mistake, Trial

Relation = Callable[[Any, Any], bool]
Arcs = dict[tuple[int, int], list[Relation]]

_BOTH_WAYS = {
    "!=": (operator.ne, operator.ne),
    "<": (operator.lt, operator.gt),
    ">": (operator.gt, operator.lt),
}
_READINGS: dict[str, Callable[[list[Relation], Any, Any], bool]] = {
    "all": lambda relations, a, b: all(holds(a, b) for holds in relations),
    "either": lambda relations, a, b: any(holds(a, b) for holds in relations),
    "first": lambda relations, a, b: relations[0](a, b),
    "last": lambda relations, a, b: relations[-1](a, b),
    "not equal": lambda relations, a, b: a != b,
}
_PARTIAL_READINGS = ("either", "first", "last")
_TWO_CONSTRAINTS = (
    "Tests only one of two constraints on a pair",
    "A pair can have both != and <. Two values go together only if every constraint in "
    "csp.constraints[xi, xj] is satisfied.",
)


def _arcs(trial: Trial) -> Arcs:
    """In the order of csp.constraints.arcs()."""
    arcs: Arcs = {}
    for x, y, kind, _ in trial.case.problem.constraints:
        for arc, relation in zip(((x, y), (y, x)), _BOTH_WAYS[kind]):
            arcs.setdefault(arc, []).append(relation)
    return arcs


class _Habits(NamedTuple):
    """One way to write ac3 and its revise."""

    reading: str
    skips: bool  # the value after each one that it removes
    requeues: str
    spares_xj: bool
    end: int  # of the work list, from which it takes

    def explain(self, trial: Trial) -> bool:
        problem, seen = trial.case.problem, trial.seen
        domains = self._run(trial)
        if seen.failure or not all(domains):
            return not seen.failure and not seen.value
        return seen.value and domains == [problem.values(*own) for own in enumerate(seen.masks)]

    def _run(self, trial: Trial) -> list[list[Any]]:
        problem, arcs = trial.case.problem, _arcs(trial)
        domains = [list(domain) for domain in problem.domains]
        pairs = [arc for x, y, *_ in problem.constraints for arc in ((x, y), (y, x))]
        waiting, allows = list(arcs), _READINGS[self.reading]
        while waiting and all(domains):
            x, y = waiting.pop(self.end)
            before = len(domains[x])
            for a in domains[x] if self.skips else list(domains[x]):
                if not any(allows(arcs[x, y], a, b) for b in domains[y]):
                    domains[x].remove(a)
            if len(domains[x]) < before and self.requeues != "never":
                others = [z for w, z in pairs if w == x and not (self.spares_xj and z == y)]
                waiting += [(z, x) if self.requeues == "inward" else (x, z) for z in others]
        return domains

    def faults(self) -> set[str]:
        found = {
            "never-requeues": self.requeues == "never",
            "requeues-wrong-direction": self.requeues == "outward",
            "assumes-not-equal": self.reading == "not equal",
            "one-of-two-constraints": self.reading in _PARTIAL_READINGS,
            "skips-after-removal": self.skips,
        }
        return {name for name, has_it in found.items() if has_it}


_YES_NO = (True, False)
_ALL_HABITS = [
    _Habits(*habits)
    for habits in product(_READINGS, _YES_NO, ("inward", "outward", "never"), _YES_NO, (0, -1))
]
# A function with several gets the first name, as that fault shows on the smallest example.
_OF_AC3 = {
    "assumes-not-equal": (
        'Assumes that every constraint is "not equal"',
        "There are < and > too. Ask each constraint's is_satisfied.",
    ),
    "one-of-two-constraints": _TWO_CONSTRAINTS,
    "skips-after-removal": (
        "Skips the value after each one it removes",
        "This happens when xi.domain shrinks while a loop runs over it. Loop over a copy.",
    ),
    "never-requeues": (
        "Never looks at an arc again",
        "A removed value may have been another value's only support. When xi shrinks, which arcs "
        "need another look? Does anything reach your queue?",
    ),
    "requeues-wrong-direction": (
        "Re-queues arcs in the wrong direction",
        "After xi shrinks, who may have lost a support: xi itself, or its neighbors?",
    ),
}


def _is_first(name: str, trials: Sequence[Trial]) -> bool:
    """Of the faults that every fitting way to write it has."""
    failed_first = sorted(trials, key=lambda trial: trial.finding is None)
    shared = None
    for habits in _ALL_HABITS:
        if all(map(habits.explain, failed_first)):
            if name not in habits.faults():
                return False
            shared = habits.faults() if shared is None else shared & habits.faults()
    return shared is not None and next(one for one in _OF_AC3 if one in shared) == name


def _heeds_one_constraint(trials: Sequence[Trial]) -> bool:
    def agrees(reading: str, trial: Trial) -> bool:
        case = trial.case
        (x,), domains = case.focus, case.problem.domains
        answer = all(
            _READINGS[reading](relations, domains[x][case.value], domains[y][case.picks[y]])
            for (own, y), relations in _arcs(trial).items()
            if own == x and case.picks[y] >= 0
        )
        return trial.seen.failure is None and trial.seen.value == answer

    return any(all(agrees(one, trial) for trial in trials) for one in _PARTIAL_READINGS)


def _none_without_constraints(trials: Sequence[Trial]) -> bool:
    def has_no_degree(trial: Trial) -> bool:
        case = trial.case
        sizes = {x: len(d) for x, d in enumerate(case.problem.domains) if case.picks[x] < 0}
        return not any(sizes.get(x) == min(sizes.values()) and y in sizes for x, y in _arcs(trial))

    failed = (trial for trial in trials if trial.finding is not None)
    return all(trial.seen.shown == "None" and has_no_degree(trial) for trial in failed)


# The built-in models of these take the arcs in another order.
MODELED_HERE = ("never-requeues", "requeues-wrong-direction")
OF_AC3 = [
    Mistake(f"ac3.{name}", "fixpoint", title, hint, partial(_is_first, name))
    for name, (title, hint) in _OF_AC3.items()
]
OF_IS_CONSISTENT = Mistake(
    "is_consistent.one-of-two-constraints", "answer", *_TWO_CONSTRAINTS, _heeds_one_constraint
)
OF_MRV = Mistake(
    "select_unassigned_variable.none-without-constraints",
    "fewest_values",
    "Returns None when the highest degree is 0",
    "A variable may have no constraint left to count. Does a degree of 0 beat your starting value?",
    _none_without_constraints,
)
SUSPECTS = {"one-of-two-constraints": (r"constraints\[.*\]\[", r"is_satisfied\(")}
