"""Prunes each value that has failed, and goes on to the next without propagating the loss."""

from __future__ import annotations

from csp import CSP, Assignment
from solver import (
    ac3,
    is_complete,
    is_consistent,
    order_domain_values,
    select_unassigned_variable,
    unassigned_neighbors,
)


def backtracking_search(csp: CSP) -> Assignment | None:
    if is_complete(csp):
        return dict(csp.assignment)
    variable = csp.variables[len(csp.assignment)]
    original = csp.domain(variable)
    while csp.domain(variable):
        value = csp.domain(variable)[0]
        if is_consistent(csp, variable, value):
            csp.assign(variable, value)
            if solution := backtracking_search(csp):
                return solution
            csp.unassign(variable)
        csp.prune(variable, value)
    csp.set_domain(variable, original)
    return None


def mac_search(csp: CSP) -> Assignment | None:
    if is_complete(csp):
        return dict(csp.assignment)
    variable = select_unassigned_variable(csp)
    for value in order_domain_values(csp, variable):
        csp.begin_transaction()
        csp.assign(variable, value)
        arcs = [(y, variable) for y in unassigned_neighbors(csp, variable)]
        if ac3(csp, arcs) and (solution := mac_search(csp)):
            return solution
        csp.rollback()
        csp.prune(variable, value)  # the caller's rollback brings it back
    return None
