"""Maintains arc consistency with AC-1 sweeps, in alternating directions, at every node."""

from __future__ import annotations

from csp import CSP, Assignment
from solver import (
    forward_check,
    is_complete,
    order_domain_values,
    revise,
    select_unassigned_variable,
)


def ac1(csp: CSP) -> bool:
    arcs = csp.arcs()
    dirty = True
    while dirty:
        dirty = False
        for xi, xj in arcs:
            if revise(csp, xi, xj):
                dirty = True
                if not csp.domain(xi):
                    return False
        arcs.reverse()
    return True


def mac_search(csp: CSP) -> Assignment | None:
    if not ac1(csp):
        return None
    for v in reversed(csp.variables):
        if not csp.is_assigned(v) and len(csp.domain(v)) == 1:
            csp.assign(v, *csp.domain(v))
    if is_complete(csp):
        return dict(csp.assignment)
    variable = select_unassigned_variable(csp)
    for value in order_domain_values(csp, variable):
        csp.begin_transaction()
        csp.assign(variable, value)
        if forward_check(csp, variable) and (solution := mac_search(csp)):
            return solution
        csp.rollback()
    return None
