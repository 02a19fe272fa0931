"""Classes behind thin functions, a Mapping of its own for solutions, and tabu search alone."""

from __future__ import annotations

from collections import Counter, OrderedDict
from collections.abc import Iterable, Iterator, Mapping
from random import Random

from csp import CSP, Arc, Assignment, Value, Variable


class Solution(Mapping):
    def __init__(self, csp: CSP) -> None:
        self.names = csp.variables
        self.chosen = [csp.assignment[v] for v in csp.variables]

    def __getitem__(self, variable: Variable) -> Value:
        if variable not in self.names:
            raise KeyError(variable)
        return self.chosen[self.names.index(variable)]

    def __iter__(self) -> Iterator[Variable]:
        return iter(self.names)

    def __len__(self) -> int:
        return len(self.names)


class Transaction:
    def __init__(self, csp: CSP) -> None:
        self.csp = csp

    def __enter__(self) -> None:
        self.csp.begin_transaction()

    def __exit__(self, *error: object) -> None:
        self.csp.rollback()


class Propagator:
    def __init__(self, csp: CSP) -> None:
        self.csp = csp
        self.agenda: OrderedDict[Arc, None] = OrderedDict()
        self.failed = False

    def narrow(self, x: Variable, y: Variable) -> bool:
        csp, theirs = self.csp, self.csp.domain(y)
        doomed = [a for a in csp.domain(x) if not any(csp.allows(y, b, x, a) for b in theirs)]
        for a in doomed:
            csp.prune(x, a)
        self.failed = self.failed or not csp.domain(x)
        return bool(doomed)

    def sweep(self, arcs: Iterable[Arc]) -> bool:
        return any([self.narrow(x, y) for x, y in arcs])

    def run(self, arcs: Iterable[Arc]) -> bool:
        self.agenda.update(dict.fromkeys(arcs))
        while self.agenda and not self.failed:
            (x, y), _ = self.agenda.popitem(last=False)
            if self.narrow(x, y):
                for z in self.csp.neighbors(x):
                    self.agenda[z, x] = self.agenda[x, z] = None
        return not self.failed


class Search:
    def __init__(self, csp: CSP) -> None:
        self.csp = csp

    def variable(self) -> Variable:
        return self.csp.variables[len(self.csp.assignment)]

    def values(self, variable: Variable) -> Iterable[Value]:
        return self.csp.domain(variable)

    def accepts(self, variable: Variable, value: Value) -> bool:
        return is_consistent(self.csp, variable, value)

    def run(self) -> Solution | None:
        if is_complete(self.csp):
            return Solution(self.csp)
        variable = self.variable()
        for value in self.values(variable):
            with Transaction(self.csp):
                self.csp.assign(variable, value)
                if self.accepts(variable, value) and (solution := self.run()):
                    return solution
        return None


class MacSearch(Search):
    def variable(self) -> Variable:
        return select_unassigned_variable(self.csp)

    def values(self, variable: Variable) -> Iterable[Value]:
        return order_domain_values(self.csp, variable)

    def accepts(self, variable: Variable, value: Value) -> bool:
        return Propagator(self.csp).run(incoming_arcs(self.csp, variable))


class TabuSearch:
    def __init__(self, csp: CSP, rng: Random) -> None:
        self.csp, self.rng = csp, rng
        self.banned_until: dict[tuple[Variable, Value], int] = {}

    def conflicted(self) -> list[Variable]:
        return [v for v, a in self.csp.assignment.items() if not is_consistent(self.csp, v, a)]

    def repair(self, v: Variable, step: int) -> None:
        csp, old = self.csp, self.csp.assignment[v]
        # The present value is tabu too, which is what forces a move out of a local minimum.
        self.banned_until[v, old] = step + self.rng.randint(1, 6)
        cost = {a: count_conflicts(csp, v, a) for a in csp.initial_domain(v)}
        allowed = [a for a in cost if self.banned_until.get((v, a), 0) <= step or cost[a] == 0]
        if allowed:
            csp.assign(v, min(allowed, key=lambda a: (cost[a], self.rng.random())))

    def run(self, max_steps: int) -> Solution | None:
        for v in self.csp.variables:
            self.csp.assign(v, self.rng.choice(self.csp.initial_domain(v)))
        for step in range(max_steps):
            if not (conflicted := self.conflicted()):
                break
            self.repair(self.rng.choice(conflicted), step)
        return None if self.conflicted() else Solution(self.csp)


def incoming_arcs(csp: CSP, variable: Variable) -> list[Arc]:
    return [(y, variable) for y in csp.neighbors(variable) if not csp.is_assigned(y)]


def is_complete(csp: CSP) -> bool:
    return len(csp.assignment) >= len(csp.variables)


def is_consistent(csp: CSP, variable: Variable, value: Value) -> bool:
    now = csp.assignment
    return all(csp.allows(variable, value, y, now[y]) for y in csp.neighbors(variable) if y in now)


def backtracking_search(csp: CSP) -> Assignment | None:
    return Search(csp).run()


def revise(csp: CSP, xi: Variable, xj: Variable) -> bool:
    return Propagator(csp).narrow(xi, xj)


def ac1(csp: CSP) -> bool:
    propagator = Propagator(csp)
    while propagator.sweep(csp.arcs()) and not propagator.failed:
        pass
    return not propagator.failed


def ac3(csp: CSP, arcs: Iterable[Arc] | None = None) -> bool:
    return Propagator(csp).run(csp.arcs() if arcs is None else arcs)


def forward_check(csp: CSP, variable: Variable) -> bool:
    propagator = Propagator(csp)
    propagator.sweep(incoming_arcs(csp, variable))
    return not propagator.failed


def select_unassigned_variable(csp: CSP) -> Variable:
    waiting = (v for v in csp.variables if not csp.is_assigned(v))
    return min(waiting, key=lambda v: (len(csp.domain(v)), -len(csp.neighbors(v)), v))


def order_domain_values(csp: CSP, variable: Variable) -> tuple[Value, ...]:
    kept = Counter(dict.fromkeys(csp.domain(variable), 0))
    for y, _ in incoming_arcs(csp, variable):
        kept.update(
            a for a in csp.domain(variable) for b in csp.domain(y) if csp.allows(variable, a, y, b)
        )
    return tuple(a for a, _ in kept.most_common())


def mac_search(csp: CSP) -> Assignment | None:
    return MacSearch(csp).run() if ac3(csp) else None


def count_conflicts(csp: CSP, variable: Variable, value: Value) -> int:
    now = csp.assignment
    return sum(
        not csp.allows(variable, value, y, now[y]) for y in csp.neighbors(variable) if y in now
    )


def min_conflicts(csp: CSP, max_steps: int, rng: Random) -> Assignment | None:
    return TabuSearch(csp, rng).run(max_steps)
