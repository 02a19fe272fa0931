"""Copies in place of undoing: every branch, probe and restart works on its own deep copy."""

from __future__ import annotations

import copy
from collections.abc import Iterable
from random import Random

from csp import CSP, Arc, Assignment, Value, Variable


def child(csp: CSP, variable: Variable, value: Value) -> CSP:
    twin = copy.deepcopy(csp)
    twin.assign(variable, value)
    return twin


def is_complete(csp: CSP) -> bool:
    return sorted(csp.assignment) == sorted(csp.variables)


def is_consistent(csp: CSP, variable: Variable, value: Value) -> bool:
    return all(
        csp.allows(variable, value, y, b) for y, b in csp.assignment.items() if y != variable
    )


def backtracking_search(csp: CSP) -> Assignment | None:
    if len(csp.assignment) == len(csp.variables):
        return copy.deepcopy(csp.assignment)
    variable = csp.variables[len(csp.assignment)]
    for value in csp.initial_domain(variable):
        if count_conflicts(csp, variable, value) == 0:
            found = backtracking_search(child(csp, variable, value))
            if found:
                return found
    return None


def revise(csp: CSP, xi: Variable, xj: Variable) -> bool:
    old, theirs = csp.domain(xi), csp.domain(xj)
    new = [a for a in old if any(csp.allows(xi, a, xj, b) for b in theirs)]
    if len(new) == len(old):
        return False
    csp.set_domain(xi, new)
    return True


def ac1(csp: CSP) -> bool:
    while True:
        before = copy.copy(csp)
        for xi, xj in csp.arcs():
            revise(csp, xi, xj)
        if any(not csp.domain(v) for v in csp.variables):
            return False
        if all(csp.domain(v) == before.domain(v) for v in csp.variables):
            return True


def ac3(csp: CSP, arcs: Iterable[Arc] | None = None) -> bool:
    wave = csp.arcs() if arcs is None else list(arcs)
    while wave:
        shrunk = {}
        for xi, xj in wave:
            if revise(csp, xi, xj):
                if not csp.domain(xi):
                    return False
                shrunk[xi] = True
        wave = [(xk, xi) for xi in shrunk for xk in csp.neighbors(xi)]
    return True


def forward_check(csp: CSP, variable: Variable) -> bool:
    value = csp.assignment[variable]
    others = [y for y in csp.neighbors(variable) if not csp.is_assigned(y)]
    for y in others:
        csp.set_domain(y, [b for b in csp.domain(y) if csp.allows(y, b, variable, value)])
    return all(csp.domain(y) for y in others)


def select_unassigned_variable(csp: CSP) -> Variable:
    candidates = [v for v in csp.variables if not csp.is_assigned(v)]
    candidates.sort(key=lambda v: len(csp.neighbors(v)), reverse=True)
    candidates.sort(key=lambda v: len(csp.domain(v)))
    return candidates[0]


def order_domain_values(csp: CSP, variable: Variable) -> list[Value]:
    def room_left(value: Value) -> int:
        probe = child(csp, variable, value)
        forward_check(probe, variable)
        return sum(len(probe.domain(y)) for y in probe.neighbors(variable))

    return sorted(csp.domain(variable), key=room_left, reverse=True)


def mac_search(csp: CSP) -> Assignment | None:
    def search(node: CSP) -> Assignment | None:
        if is_complete(node):
            return node.assignment
        variable = select_unassigned_variable(node)
        for value in order_domain_values(node, variable):
            branch = child(node, variable, value)
            if ac3(branch, [(y, variable) for y in branch.neighbors(variable)]):
                found = search(branch)
                if found:
                    return found
        return None

    root = copy.deepcopy(csp)
    return search(root) if ac3(root) else None


def count_conflicts(csp: CSP, variable: Variable, value: Value) -> int:
    now = csp.assignment
    return len(
        [
            y
            for y in csp.neighbors(variable)
            if y in now and not csp.allows(variable, value, y, now[y])
        ]
    )


def min_conflicts(csp: CSP, max_steps: int, rng: Random) -> Assignment | None:
    remaining = max_steps
    while True:
        run = copy.deepcopy(csp)
        for v in run.variables:
            run.assign(v, rng.choice(run.initial_domain(v)))
        bad = {v for v in run.variables if count_conflicts(run, v, run.assignment[v])}
        record, stale = len(bad), 0
        while bad and remaining > 0 and stale < 40 + 15 * len(run.variables):
            v = rng.choice(sorted(bad))
            values = rng.sample(run.initial_domain(v), len(run.initial_domain(v)))
            run.assign(v, min(values, key=lambda a: count_conflicts(run, v, a)))
            touched = {v, *run.neighbors(v)}
            bad = (bad - touched) | {
                y for y in touched if count_conflicts(run, y, run.assignment[y])
            }
            record, stale = (len(bad), 0) if len(bad) < record else (record, stale + 1)
            remaining -= 1
        if not bad:
            return run.assignment
        if remaining <= 0:
            return None
