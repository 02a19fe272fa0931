"""Loops and explicit stacks with no recursion; a greedy start and 2% noise."""

from __future__ import annotations

from collections.abc import Iterable
from random import Random

from csp import CSP, Arc, Assignment, Value, Variable


def is_complete(csp: CSP) -> bool:
    for v in csp.variables:
        if not csp.is_assigned(v):
            return False
    return True


def is_consistent(csp: CSP, variable: Variable, value: Value) -> bool:
    for other in csp.neighbors(variable):
        if csp.is_assigned(other):
            if not csp.allows(variable, value, other, csp.assignment[other]):
                return False
    return True


def backtracking_search(csp: CSP) -> Assignment | None:
    position = [0] * len(csp.variables)
    depth = 0
    while 0 <= depth < len(csp.variables):
        variable = csp.variables[depth]
        csp.unassign(variable)
        values = csp.domain(variable)
        i = position[depth]
        while i < len(values) and not is_consistent(csp, variable, values[i]):
            i += 1
        if i == len(values):
            position[depth] = 0
            depth -= 1
        else:
            csp.assign(variable, values[i])
            position[depth] = i + 1
            depth += 1
    return None if depth < 0 else dict(csp.assignment)


def revise(csp: CSP, xi: Variable, xj: Variable) -> bool:
    todo, theirs = list(csp.domain(xi)), csp.domain(xj)
    revised = False
    while todo:
        a = todo.pop()
        i = 0
        while i < len(theirs) and not csp.allows(xi, a, xj, theirs[i]):
            i += 1
        if i == len(theirs):
            csp.prune(xi, a)
            revised = True
    return revised


def ac1(csp: CSP) -> bool:
    while True:
        stack, quiet = csp.arcs(), True
        while stack:
            xi, xj = stack.pop()
            if revise(csp, xi, xj):
                quiet = False
            if len(csp.domain(xi)) == 0:
                return False
        if quiet:
            return True


def ac3(csp: CSP, arcs: Iterable[Arc] | None = None) -> bool:
    stack = list(dict.fromkeys(csp.arcs() if arcs is None else arcs))
    stacked = set(stack)
    while stack:
        xi, xj = stack.pop()
        stacked.remove((xi, xj))
        if not revise(csp, xi, xj):
            continue
        if len(csp.domain(xi)) == 0:
            return False
        for xk in csp.neighbors(xi):
            if xk != xj and (xk, xi) not in stacked:
                stacked.add((xk, xi))
                stack.append((xk, xi))
    return True


def forward_check(csp: CSP, variable: Variable) -> bool:
    value = csp.assignment[variable]
    for other in csp.neighbors(variable):
        if csp.is_assigned(other):
            continue
        for b in csp.domain(other):
            if not csp.allows(variable, value, other, b):
                csp.prune(other, b)
        if len(csp.domain(other)) == 0:
            return False
    return True


def select_unassigned_variable(csp: CSP) -> Variable:
    best, best_key = None, None
    for v in csp.variables:
        if not csp.is_assigned(v):
            key = (len(csp.domain(v)), -len(csp.neighbors(v)))
            if best_key is None or key <= best_key:
                best, best_key = v, key
    return best


def order_domain_values(csp: CSP, variable: Variable) -> list[Value]:
    scored = []
    for a in csp.domain(variable):
        lost = 0
        for other in csp.neighbors(variable):
            if not csp.is_assigned(other):
                for b in csp.domain(other):
                    if not csp.allows(variable, a, other, b):
                        lost += 1
        scored.append((lost, a))
    scored.sort()
    return [a for _, a in scored]


def mac_search(csp: CSP) -> Assignment | None:
    if not ac3(csp):
        return None
    stack = []
    while not is_complete(csp):
        variable = select_unassigned_variable(csp)
        stack.append((variable, order_domain_values(csp, variable)[::-1]))
        while True:
            variable, untried = stack[-1]
            if untried:
                csp.begin_transaction()
                csp.assign(variable, untried.pop())
                if ac3(csp, [(other, variable) for other in csp.neighbors(variable)]):
                    break
            else:
                stack.pop()
                if not stack:
                    return None
            csp.rollback()
    return dict(csp.assignment)


def count_conflicts(csp: CSP, variable: Variable, value: Value) -> int:
    total = 0
    current = csp.assignment
    for other in csp.neighbors(variable):
        if other in current and not csp.allows(other, current[other], variable, value):
            total += 1
    return total


def best_values(csp: CSP, variable: Variable) -> list[Value]:
    best, fewest = [], len(csp.variables)
    for a in csp.initial_domain(variable):
        count = count_conflicts(csp, variable, a)
        if count < fewest:
            best, fewest = [a], count
        elif count == fewest:
            best.append(a)
    return best


def min_conflicts(csp: CSP, max_steps: int, rng: Random) -> Assignment | None:
    for v in csp.variables:
        csp.assign(v, rng.choice(best_values(csp, v)))
    steps = 0
    while True:
        stack = list(csp.variables)
        rng.shuffle(stack)
        while stack and count_conflicts(csp, stack[-1], csp.assignment[stack[-1]]) == 0:
            stack.pop()
        if not stack:
            return dict(csp.assignment)
        if steps >= max_steps:
            return None
        v = stack.pop()
        options = csp.initial_domain(v) if rng.random() < 0.02 else best_values(csp, v)
        csp.assign(v, rng.choice(options))
        steps += 1
