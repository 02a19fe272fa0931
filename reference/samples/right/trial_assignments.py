"""Answers every question by assigning a value on trial and rolling it back."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from random import Random

from csp import CSP, Arc, Assignment, Value, Variable


@contextmanager
def trial(csp: CSP, variable: Variable, value: Value) -> Iterator[None]:
    csp.begin_transaction()
    csp.assign(variable, value)
    yield
    csp.rollback()


def violations(csp: CSP, x: Variable) -> int:
    now = csp.assignment
    a = now[x]
    return sum(1 for y in csp.neighbors(x) if y in now and not csp.allows(x, a, y, now[y]))


def is_complete(csp: CSP) -> bool:
    return not any(not csp.is_assigned(v) for v in csp.variables)


def is_consistent(csp: CSP, variable: Variable, value: Value) -> bool:
    csp.begin_transaction()
    try:
        csp.assign(variable, value)
        return violations(csp, variable) == 0
    finally:
        csp.rollback()


def backtracking_search(csp: CSP) -> Assignment | None:
    if len(csp.assignment) == len(csp.variables):
        return dict(csp.assignment)
    variable = csp.variables[len(csp.assignment)]
    for value in [a for a in csp.domain(variable) if is_consistent(csp, variable, a)]:
        with trial(csp, variable, value):
            solution = backtracking_search(csp)
        if solution is not None:
            return solution
    return None


def revise(csp: CSP, xi: Variable, xj: Variable) -> bool:
    before = csp.domain(xi)
    for a in before:
        if all(not csp.allows(xi, a, xj, b) for b in csp.domain(xj)):
            csp.prune(xi, a)
    return csp.domain(xi) != before


def ac1(csp: CSP) -> bool:
    previous = None
    while (size := sum(len(csp.domain(v)) for v in csp.variables)) != previous:
        previous = size
        for xi, xj in csp.arcs():
            revise(csp, xi, xj)
            revise(csp, xj, xi)
    return () not in [csp.domain(v) for v in csp.variables]


def ac3(csp: CSP, arcs: Iterable[Arc] | None = None) -> bool:
    queue = deque(csp.arcs() if arcs is None else arcs)
    while queue:
        xi, xj = queue.popleft()
        if revise(csp, xi, xj):
            if not csp.domain(xi):
                return False
            queue.extend((xk, xi) for xk in csp.neighbors(xi))
    return True


def forward_check(csp: CSP, variable: Variable) -> bool:
    alive, value = True, csp.assignment[variable]
    for other in csp.neighbors(variable):
        if not csp.is_assigned(other):
            for b in csp.domain(other):
                if not csp.allows(variable, value, other, b):
                    csp.prune(other, b)
            alive = alive and len(csp.domain(other)) > 0
    return alive


def select_unassigned_variable(csp: CSP) -> Variable:
    waiting = [v for v in csp.variables if not csp.is_assigned(v)]
    fewest = min(len(csp.domain(v)) for v in waiting)
    degrees = {
        v: sum(not csp.is_assigned(y) for y in csp.neighbors(v))
        for v in waiting
        if len(csp.domain(v)) == fewest
    }
    return max(degrees, key=degrees.__getitem__)


def order_domain_values(csp: CSP, variable: Variable) -> list[Value]:
    left = {}
    for value in csp.domain(variable):
        with trial(csp, variable, value):
            forward_check(csp, variable)
            left[value] = sum(len(csp.domain(y)) for y in csp.neighbors(variable))
    return sorted(left, key=lambda value: -left[value])


def mac_search(csp: CSP) -> Assignment | None:
    if not csp.assignment and not ac3(csp):
        return None
    if is_complete(csp):
        return dict(csp.assignment)
    variable = select_unassigned_variable(csp)
    solution = None
    for value in order_domain_values(csp, variable):
        with trial(csp, variable, value):
            if ac3(csp, [(y, variable) for y in csp.neighbors(variable)]):
                solution = mac_search(csp)
        if solution is not None:
            break
    return solution


def count_conflicts(csp: CSP, variable: Variable, value: Value) -> int:
    with trial(csp, variable, value):
        return violations(csp, variable)


def min_conflicts(csp: CSP, max_steps: int, rng: Random) -> Assignment | None:
    for v in csp.variables:
        csp.assign(v, rng.choice(csp.initial_domain(v)))
    for _ in range(max_steps):
        order = rng.sample(csp.variables, len(csp.variables))
        v = next((v for v in order if count_conflicts(csp, v, csp.assignment[v])), None)
        if v is None:
            break
        values = list(csp.initial_domain(v))
        if rng.random() > 0.1:
            scores = [count_conflicts(csp, v, a) for a in values]
            fewest = min(scores)
            values = [a for a, score in zip(values, scores) if score == fewest]
        csp.assign(v, rng.choice(values))
    return None if any(violations(csp, v) for v in csp.variables) else dict(csp.assignment)
