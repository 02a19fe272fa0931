"""Prunes a failed value, restores arc consistency, and tries the same variable's next value."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterable

from csp import CSP, Arc, Assignment, Variable
from solver import (
    is_complete,
    order_domain_values,
    revise,
    select_unassigned_variable,
    unassigned_neighbors,
)


def ac3(csp: CSP, arcs: Iterable[Arc] | None = None) -> bool:
    queue = deque(csp.arcs() if arcs is None else arcs)
    while queue:
        xi, xj = queue.popleft()
        if revise(csp, xi, xj):
            if not csp.domain(xi):
                return False
            for xk in csp.neighbors(xi):
                queue.extend([(xk, xi), (xi, xk)])
    return True


def settle(csp: CSP, changed: Variable) -> bool:
    if not csp.domain(changed):
        return False
    return ac3(csp, [(y, changed) for y in unassigned_neighbors(csp, changed)])


def descend(csp: CSP) -> bool:
    if is_complete(csp):
        return True
    variable = select_unassigned_variable(csp)
    for value in order_domain_values(csp, variable):
        if value not in csp.domain(variable):
            continue
        csp.begin_transaction()
        csp.assign(variable, value)
        if settle(csp, variable) and descend(csp):
            return True
        csp.rollback()
        csp.prune(variable, value)
        if not settle(csp, variable):
            break
    return False


def mac_search(csp: CSP) -> Assignment | None:
    return dict(csp.assignment) if ac3(csp) and descend(csp) else None
