"""The slowest honest style: lists for everything, a copy per trial, and a full AC-3 per node."""

from __future__ import annotations

import copy
from collections.abc import Iterable
from random import Random

from csp import CSP, Arc, Assignment, Value, Variable


def is_complete(csp: CSP) -> bool:
    return len([v for v in csp.variables if not csp.is_assigned(v)]) == 0


def count_conflicts(csp: CSP, variable: Variable, value: Value) -> int:
    others = [v for v in csp.variables if v != variable and csp.is_assigned(v)]
    return [csp.allows(variable, value, v, csp.assignment[v]) for v in others].count(False)


def is_consistent(csp: CSP, variable: Variable, value: Value) -> bool:
    return count_conflicts(csp, variable, value) == 0


def backtracking_search(csp: CSP) -> Assignment | None:
    if is_complete(csp):
        return dict(csp.assignment)
    variable = [v for v in csp.variables if not csp.is_assigned(v)][0]
    for value in csp.domain(variable):
        child = copy.deepcopy(csp)
        child.assign(variable, value)
        if is_consistent(child, variable, value) and (solution := backtracking_search(child)):
            return solution
    return None


def revise(csp: CSP, xi: Variable, xj: Variable) -> bool:
    before = csp.domain(xi)
    kept = [a for a in before if any([csp.allows(xi, a, xj, b) for b in csp.domain(xj)])]
    csp.set_domain(xi, kept)
    return len(kept) < len(before)


def ac3(csp: CSP, arcs: Iterable[Arc] | None = None) -> bool:
    queue = csp.arcs() if arcs is None else list(arcs)
    while queue:
        xi, xj = queue.pop(0)
        if revise(csp, xi, xj):
            if len(csp.domain(xi)) == 0:
                return False
            queue += [(xk, xi) for xk in csp.neighbors(xi) if (xk, xi) not in queue]
    return True


def order_domain_values(csp: CSP, variable: Variable) -> list[Value]:
    def values_left(value: Value) -> int:
        trial = copy.deepcopy(csp)
        trial.assign(variable, value)
        for other in trial.neighbors(variable):
            revise(trial, other, variable)
        return sum(len(trial.domain(v)) for v in trial.variables)

    return sorted(csp.domain(variable), key=values_left, reverse=True)


def select_unassigned_variable(csp: CSP) -> Variable:
    def degree(v: Variable) -> int:
        return len([y for y in csp.neighbors(v) if not csp.is_assigned(y)])

    unassigned = [v for v in csp.variables if not csp.is_assigned(v)]
    return sorted(unassigned, key=lambda v: (len(csp.domain(v)), -degree(v)))[0]


def mac_search(csp: CSP) -> Assignment | None:
    if not ac3(csp):
        return None
    if is_complete(csp):
        return dict(csp.assignment)
    variable = select_unassigned_variable(csp)
    for value in order_domain_values(csp, variable):
        child = copy.deepcopy(csp)
        child.assign(variable, value)
        if solution := mac_search(child):
            return solution
    return None


def min_conflicts(csp: CSP, max_steps: int, rng: Random) -> Assignment | None:
    for step in range(max_steps):
        if step % 700 == 0:
            for v in csp.variables:
                csp.assign(v, rng.choice(csp.initial_domain(v)))
        conflicted = [v for v in csp.variables if count_conflicts(csp, v, csp.assignment[v])]
        if not conflicted:
            return dict(csp.assignment)
        v = rng.choice(conflicted)
        values = rng.sample(csp.initial_domain(v), len(csp.initial_domain(v)))
        csp.assign(v, min(values, key=lambda a: count_conflicts(csp, v, a)))
    return None
