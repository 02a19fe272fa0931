"""Sets for everything, iterated in whatever order they have, and an unseeded Random of its own."""

from __future__ import annotations

import random
from collections.abc import Iterable
from random import Random

from csp import CSP, Arc, Assignment, Value, Variable


def unassigned(csp: CSP) -> set[Variable]:
    return set(csp.variables) - csp.assignment.keys()


def compatible(csp: CSP, x: Variable, a: Value, y: Variable) -> set[Value]:
    return {b for b in csp.domain(y) if csp.allows(x, a, y, b)}


def enemies(csp: CSP, x: Variable, a: Value) -> set[Variable]:
    now = csp.assignment
    return {y for y in now.keys() & csp.neighbors(x) if not csp.allows(x, a, y, now[y])}


def is_complete(csp: CSP) -> bool:
    return not unassigned(csp)


def is_consistent(csp: CSP, variable: Variable, value: Value) -> bool:
    return not enemies(csp, variable, value)


def backtracking_search(csp: CSP) -> Assignment | None:
    if is_complete(csp):
        return csp.assignment | {}
    x = min(unassigned(csp))
    for a in set(csp.domain(x)):
        if is_consistent(csp, x, a):
            csp.assign(x, a)
            if (solution := backtracking_search(csp)) is not None:
                return solution
            csp.unassign(x)
    return None


def revise(csp: CSP, xi: Variable, xj: Variable) -> bool:
    mine = set(csp.domain(xi))
    lost = {a for a in mine if not any(csp.allows(xi, a, xj, b) for b in csp.domain(xj))}
    if lost:
        csp.set_domain(xi, mine - lost)
    return bool(lost)


def ac1(csp: CSP) -> bool:
    arcs = frozenset(csp.arcs())
    while shrunk := {x for x, y in arcs if revise(csp, x, y)}:
        if 0 in {len(csp.domain(x)) for x in shrunk}:
            return False
    return True


def ac3(csp: CSP, arcs: Iterable[Arc] | None = None) -> bool:
    todo = set(csp.arcs() if arcs is None else arcs)
    while todo:
        x, y = todo.pop()
        if revise(csp, x, y):
            if not csp.domain(x):
                return False
            todo |= {(z, x) for z in set(csp.neighbors(x)) - {y}}
    return True


def forward_check(csp: CSP, variable: Variable) -> bool:
    for y in unassigned(csp).intersection(csp.neighbors(variable)):
        keep = compatible(csp, variable, csp.assignment[variable], y)
        csp.set_domain(y, keep)
        if not keep:
            return False
    return True


def select_unassigned_variable(csp: CSP) -> Variable:
    pool = unassigned(csp)
    return min(pool, key=lambda v: (len(csp.domain(v)), -len(pool.intersection(csp.neighbors(v)))))


def order_domain_values(csp: CSP, variable: Variable) -> list[Value]:
    others = unassigned(csp).intersection(csp.neighbors(variable))
    return sorted(
        set(csp.domain(variable)),
        key=lambda a: -sum(len(compatible(csp, variable, a, y)) for y in others),
    )


def mac_search(csp: CSP) -> Assignment | None:
    def solve(todo: set[Arc]) -> bool:
        if not ac3(csp, todo):
            return False
        if is_complete(csp):
            return True
        x = select_unassigned_variable(csp)
        for a in order_domain_values(csp, x):
            csp.begin_transaction()
            csp.assign(x, a)
            if solve({(y, x) for y in csp.neighbors(x)}):
                return True
            csp.rollback()
        return False

    return csp.assignment.copy() if solve(set(csp.arcs())) else None


def count_conflicts(csp: CSP, variable: Variable, value: Value) -> int:
    return len(enemies(csp, variable, value))


def min_conflicts(csp: CSP, max_steps: int, rng: Random) -> Assignment | None:
    dice = random.Random()
    for x in unassigned(csp):
        csp.assign(x, dice.choice(csp.initial_domain(x)))
    broken = {(x, y) for x, a in csp.assignment.items() for y in enemies(csp, x, a)}
    for _ in range(max_steps):
        if not broken:
            break
        x = dice.choice(list({x for x, _ in broken}))
        options = set(csp.initial_domain(x))
        if dice.random() >= 0.07:
            cost = {a: count_conflicts(csp, x, a) for a in options}
            least = min(cost.values())
            options = {a for a in options if cost[a] == least}
        csp.assign(x, dice.choice(list(options)))
        broken = {arc for arc in broken if x not in arc}
        for y in enemies(csp, x, csp.assignment[x]):
            broken |= {(x, y), (y, x)}
    return None if broken else csp.assignment.copy()
