"""Saves and restores domains by hand, consumes its arc list, skips the first AC-3; 30% noise."""

from __future__ import annotations

from collections.abc import Iterable
from random import Random

from csp import CSP, Arc, Assignment, Value, Variable


def is_complete(csp: CSP) -> bool:
    missing = [v for v in csp.variables if v not in csp.assignment]
    return missing == []


def is_consistent(csp: CSP, variable: Variable, value: Value) -> bool:
    return count_conflicts(csp, variable, value) == 0


def backtracking_search(csp: CSP) -> Assignment | None:
    todo = list(reversed(csp.variables))

    def backtrack() -> bool:
        if len(todo) == 0:
            return True
        var = todo.pop()
        for val in csp.domain(var):
            csp.assign(var, val)
            if is_consistent(csp, var, val) and backtrack():
                return True
            csp.unassign(var)
        todo.append(var)
        return False

    if backtrack():
        return {var: csp.assignment[var] for var in csp.variables}
    return None


def revise(csp: CSP, xi: Variable, xj: Variable) -> bool:
    to_remove = []
    for x in csp.domain(xi):
        found = False
        for y in csp.domain(xj):
            if csp.allows(xi, x, xj, y):
                found = True
                break
        if not found:
            to_remove.append(x)
    for x in to_remove:
        csp.prune(xi, x)
    return len(to_remove) > 0


def ac1(csp: CSP) -> bool:
    changed = False
    for xi in csp.variables:
        for xj in csp.neighbors(xi):
            changed = revise(csp, xi, xj) or changed
        if csp.domain(xi) == ():
            return False
    return ac1(csp) if changed else True


def ac3(csp: CSP, arcs: Iterable[Arc] | None = None) -> bool:
    if arcs is None:
        arcs = csp.arcs()
    if not isinstance(arcs, list):
        arcs = list(arcs)
    while len(arcs) > 0:
        xi, xj = arcs.pop(0)
        if revise(csp, xi, xj):
            if csp.domain(xi) == ():
                return False
            for xk in csp.neighbors(xi):
                arcs.append((xk, xi))
    return True


def forward_check(csp: CSP, variable: Variable) -> bool:
    for n in csp.neighbors(variable):
        if n not in csp.assignment:
            for y in csp.domain(n):
                if not csp.allows(n, y, variable, csp.assignment[variable]):
                    csp.prune(n, y)
                    if csp.domain(n) == ():
                        return False
    return True


def select_unassigned_variable(csp: CSP) -> Variable:
    by_size = {}
    for var in csp.variables:
        if var not in csp.assignment:
            by_size.setdefault(len(csp.domain(var)), []).append(var)
    best, best_degree = None, -1
    for var in by_size[min(by_size)]:
        degree = len([n for n in csp.neighbors(var) if n not in csp.assignment])
        if degree > best_degree:
            best, best_degree = var, degree
    return best


def order_domain_values(csp: CSP, variable: Variable) -> list[Value]:
    counts = {val: 0 for val in csp.domain(variable)}
    for n in csp.neighbors(variable):
        if n not in csp.assignment:
            for y in csp.domain(n):
                for val in counts:
                    if not csp.allows(variable, val, n, y):
                        counts[val] += 1
    return sorted(counts, key=counts.get)


def mac_search(csp: CSP) -> Assignment | None:
    if is_complete(csp):
        return dict(csp.assignment)
    var = select_unassigned_variable(csp)
    saved = {v: csp.domain(v) for v in csp.variables}
    for val in order_domain_values(csp, var):
        csp.assign(var, val)
        if ac3(csp, [(n, var) for n in csp.neighbors(var) if n not in csp.assignment]):
            result = mac_search(csp)
            if result is not None:
                return result
        csp.unassign(var)
        for v in saved:
            if csp.domain(v) != saved[v]:
                csp.set_domain(v, saved[v])
    return None


def count_conflicts(csp: CSP, variable: Variable, value: Value) -> int:
    conflicts = 0
    assignment = csp.assignment
    for n in csp.neighbors(variable):
        theirs = assignment.get(n)
        if theirs is not None and not csp.allows(variable, value, n, theirs):
            conflicts += 1
    return conflicts


def min_conflicts(csp: CSP, max_steps: int, rng: Random) -> Assignment | None:
    for var in csp.variables:
        csp.assign(var, rng.choice(csp.initial_domain(var)))
    for step in range(max_steps + 1):
        conflicted = [v for v in csp.variables if not is_consistent(csp, v, csp.assignment[v])]
        if len(conflicted) == 0:
            return dict(csp.assignment)
        if step == max_steps:
            break
        var = conflicted[rng.randrange(len(conflicted))]
        csp.unassign(var)
        values = list(csp.initial_domain(var))
        rng.shuffle(values)
        if rng.random() >= 0.3:
            values.sort(key=lambda val: count_conflicts(csp, var, val))
        csp.assign(var, values[0])
    return None
