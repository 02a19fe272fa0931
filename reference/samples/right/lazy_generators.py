"""Generators throughout, iterators for lists, and restarts at a fixed period with no noise."""

from __future__ import annotations

import heapq
import itertools
from collections.abc import Iterable, Iterator
from random import Random

from csp import CSP, Arc, Assignment, Value, Variable


def free(csp: CSP, variables: Iterable[Variable]) -> Iterator[Variable]:
    return (v for v in variables if v not in csp.assignment)


def objectors(csp: CSP, variable: Variable, value: Value) -> Iterator[Variable]:
    current = csp.assignment
    for other in csp.neighbors(variable):
        if other in current and not csp.allows(variable, value, other, current[other]):
            yield other


def is_complete(csp: CSP) -> bool:
    return all(map(csp.is_assigned, csp.variables))


def is_consistent(csp: CSP, variable: Variable, value: Value) -> bool:
    return not any(True for _ in objectors(csp, variable, value))


def all_solutions(csp: CSP, depth: int) -> Iterator[Assignment]:
    if depth == len(csp.variables):
        yield dict(csp.assignment)
        return
    variable = csp.variables[depth]
    for value in (a for a in csp.domain(variable) if is_consistent(csp, variable, a)):
        csp.assign(variable, value)
        yield from all_solutions(csp, depth + 1)
        csp.unassign(variable)


def backtracking_search(csp: CSP) -> Assignment | None:
    return next(all_solutions(csp, 0), None)


def unsupported(csp: CSP, xi: Variable, xj: Variable) -> Iterator[Value]:
    theirs = csp.domain(xj)
    return (a for a in csp.domain(xi) if not any(csp.allows(xi, a, xj, b) for b in theirs))


def revise(csp: CSP, xi: Variable, xj: Variable) -> bool:
    before = len(csp.domain(xi))
    for a in unsupported(csp, xi, xj):
        csp.prune(xi, a)
    return len(csp.domain(xi)) < before


def ac1(csp: CSP) -> bool:
    while sum(revise(csp, *arc) for arc in csp.arcs()):
        pass
    return all(map(csp.domain, csp.variables))


def drain(pending: dict[Arc, None]) -> Iterator[Arc]:
    while pending:
        batch = list(pending)
        for arc in batch:
            del pending[arc]
            yield arc


def ac3(csp: CSP, arcs: Iterable[Arc] | None = None) -> bool:
    pending = dict.fromkeys(csp.arcs() if arcs is None else arcs)
    for xi, xj in drain(pending):
        if revise(csp, xi, xj):
            if not csp.domain(xi):
                return False
            pending.update(((xk, xi), None) for xk in csp.neighbors(xi) if xk != xj)
    return True


def forward_check(csp: CSP, variable: Variable) -> bool:
    return all(
        not revise(csp, y, variable) or csp.domain(y) for y in free(csp, csp.neighbors(variable))
    )


def select_unassigned_variable(csp: CSP) -> Variable:
    fewest = min(len(csp.domain(v)) for v in free(csp, csp.variables))
    tied = (v for v in free(csp, csp.variables) if len(csp.domain(v)) == fewest)
    return max(tied, key=lambda v: sum(1 for _ in free(csp, csp.neighbors(v))))


def order_domain_values(csp: CSP, variable: Variable) -> Iterator[Value]:
    rivals = [(y, b) for y in free(csp, csp.neighbors(variable)) for b in csp.domain(y)]
    heap = [
        (sum(not csp.allows(variable, a, y, b) for y, b in rivals), a) for a in csp.domain(variable)
    ]
    heapq.heapify(heap)
    while heap:
        yield heapq.heappop(heap)[1]


def propagated_solutions(csp: CSP) -> Iterator[Assignment]:
    if is_complete(csp):
        yield dict(csp.assignment)
        return
    variable = select_unassigned_variable(csp)
    for value in order_domain_values(csp, variable):
        csp.begin_transaction()
        try:
            csp.assign(variable, value)
            if ac3(csp, ((y, variable) for y in free(csp, csp.neighbors(variable)))):
                yield from propagated_solutions(csp)
        finally:
            csp.rollback()


def mac_search(csp: CSP) -> Assignment | None:
    return next(propagated_solutions(csp), None) if ac3(csp) else None


def count_conflicts(csp: CSP, variable: Variable, value: Value) -> int:
    return sum(1 for _ in objectors(csp, variable, value))


def walk(csp: CSP, rng: Random) -> Iterator[bool]:
    """Before each repair, yield whether the problem is solved."""
    while True:
        for v in csp.variables:
            csp.assign(v, rng.choice(csp.initial_domain(v)))
        for _ in range(max(200, 25 * len(csp.variables))):
            shuffled = rng.sample(csp.variables, len(csp.variables))
            v = next((v for v in shuffled if not is_consistent(csp, v, csp.assignment[v])), None)
            yield v is None
            ranked = ((count_conflicts(csp, v, a), rng.random(), a) for a in csp.initial_domain(v))
            csp.assign(v, min(ranked)[2])


def min_conflicts(csp: CSP, max_steps: int, rng: Random) -> Assignment | None:
    return dict(csp.assignment) if any(itertools.islice(walk(csp, rng), max_steps + 1)) else None
