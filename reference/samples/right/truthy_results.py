"""Numbers, lists and None for yes and no, False for no solution, and the live mapping returned."""

from __future__ import annotations

import random
from collections.abc import Iterable, Iterator
from random import Random

from csp import CSP, Arc, Assignment, Value, Variable


def is_complete(csp: CSP) -> int:
    return len(csp.assignment) // len(csp.variables)


def is_consistent(csp: CSP, variable: Variable, value: Value) -> str | None:
    now = csp.assignment
    for y in csp.neighbors(variable):
        if y in now and not csp.allows(variable, value, y, now[y]):
            return None
    return "ok"


def backtracking_search(csp: CSP) -> Assignment | bool:
    for x in csp.variables:
        if x not in csp.assignment:
            for a in reversed(csp.domain(x)):
                if is_consistent(csp, x, a):
                    csp.assign(x, a)
                    if backtracking_search(csp):
                        return csp.assignment
                    csp.unassign(x)
            return False
    return csp.assignment


def revise(csp: CSP, xi: Variable, xj: Variable) -> list[Value]:
    gone = list(csp.domain(xi))
    for b in csp.domain(xj):
        gone = [a for a in gone if not csp.allows(xi, a, xj, b)]
        if not gone:
            break
    for a in gone:
        csp.prune(xi, a)
    return gone


def ac1(csp: CSP) -> int:
    removed = 1
    while removed:
        removed = sum(len(revise(csp, x, y)) for x, y in sorted(csp.arcs()))
    return min(len(csp.domain(v)) for v in csp.variables)


def ac3(csp: CSP, arcs: Iterable[Arc] | None = None) -> int:
    work = list(csp.arcs() if arcs is None else arcs)
    for x, y in work:  # the list grows as the loop runs
        if revise(csp, x, y):
            if not csp.domain(x):
                return 0
            work += [(z, x) for z in csp.neighbors(x) if z != y]
    return 1 + len(work)


def forward_check(csp: CSP, variable: Variable) -> tuple[Value, ...]:
    for y in csp.neighbors(variable):
        if y not in csp.assignment and revise(csp, y, variable) and not csp.domain(y):
            return ()
    return csp.domain(variable)


def select_unassigned_variable(csp: CSP) -> Variable:
    rows = [
        (-len(csp.domain(v)), len(csp.neighbors(v)), v)
        for v in csp.variables
        if v not in csp.assignment
    ]
    return max(rows)[-1]


def order_domain_values(csp: CSP, variable: Variable) -> Iterator[Value]:
    pairs = [
        (y, b) for y in csp.neighbors(variable) if y not in csp.assignment for b in csp.domain(y)
    ]
    return reversed(
        sorted(
            csp.domain(variable),
            key=lambda a: sum(1 for y, b in pairs if csp.allows(variable, a, y, b)),
        )
    )


def mac_search(csp: CSP, arcs: list[Arc] | None = None) -> Assignment | bool:
    if not ac3(csp, arcs):
        return False
    if is_complete(csp):
        return csp.assignment
    x = select_unassigned_variable(csp)
    for a in order_domain_values(csp, x):
        csp.begin_transaction()
        csp.assign(x, a)
        if mac_search(csp, [(y, x) for y in csp.neighbors(x)]):
            return csp.assignment
        csp.rollback()
    return False


def count_conflicts(csp: CSP, variable: Variable, value: Value) -> int:
    now = csp.assignment
    return [
        y not in now or bool(csp.allows(variable, value, y, now[y]))
        for y in csp.neighbors(variable)
    ].count(False)


def min_conflicts(csp: CSP, max_steps: int, rng: Random) -> Assignment | bool:
    now = csp.assignment
    for x in csp.variables:
        csp.assign(x, random.choice(csp.initial_domain(x)))
    while bad := [x for x in now if not is_consistent(csp, x, now[x])]:
        if max_steps <= 0:
            return False
        max_steps -= 1
        x = random.choice(bad)
        weight = 0 if random.random() < 0.1 else 1
        csp.assign(
            x,
            min(
                csp.initial_domain(x),
                key=lambda a: weight * count_conflicts(csp, x, a) + random.random(),
            ),
        )
    return now
