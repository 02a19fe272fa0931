"""Leaves every free choice to the random module: ties, value orders and the next arc."""

from __future__ import annotations

import random
from collections.abc import Iterable

from csp import CSP, Arc, Assignment, Value, Variable
from solver import is_complete, is_consistent, revise, unassigned_neighbors


def shuffled(items: Iterable[Value]) -> list[Value]:
    result = list(items)
    random.shuffle(result)
    return result


def backtracking_search(csp: CSP) -> Assignment | None:
    if is_complete(csp):
        return dict(csp.assignment)
    waiting = [v for v in csp.variables if not csp.is_assigned(v)]
    variable = random.choice(waiting[:2])
    for value in shuffled(csp.domain(variable)):
        if is_consistent(csp, variable, value):
            csp.assign(variable, value)
            if solution := backtracking_search(csp):
                return solution
            csp.unassign(variable)
    return None


def ac3(csp: CSP, arcs: Iterable[Arc] | None = None) -> bool:
    bag = list(csp.arcs() if arcs is None else arcs)
    while bag:
        i = random.randrange(len(bag))
        bag[i], bag[-1] = bag[-1], bag[i]
        xi, xj = bag.pop()
        if revise(csp, xi, xj):
            if not csp.domain(xi):
                return False
            bag += [(xk, xi) for xk in csp.neighbors(xi) if xk != xj]
    return True


def select_unassigned_variable(csp: CSP) -> Variable:
    waiting = [v for v in csp.variables if not csp.is_assigned(v)]
    return min(waiting, key=lambda v: (len(csp.domain(v)), -len(csp.neighbors(v)), random.random()))


def order_domain_values(csp: CSP, variable: Variable) -> list[Value]:
    rivals = [(y, b) for y in unassigned_neighbors(csp, variable) for b in csp.domain(y)]
    return sorted(
        shuffled(csp.domain(variable)),
        key=lambda a: sum(not csp.allows(variable, a, y, b) for y, b in rivals),
    )
