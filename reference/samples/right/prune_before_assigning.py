"""Prunes the neighbors for a value just before it assigns the value."""

from __future__ import annotations

from csp import CSP, Assignment
from solver import ac3, is_complete, order_domain_values, select_unassigned_variable


def extend_consistent(csp: CSP) -> Assignment | None:
    if is_complete(csp):
        return dict(csp.assignment)
    variable = select_unassigned_variable(csp)
    for value in order_domain_values(csp, variable):
        csp.begin_transaction()
        for y in csp.neighbors(variable):
            csp.set_domain(y, [b for b in csp.domain(y) if csp.allows(variable, value, y, b)])
        csp.assign(variable, value)
        if all(csp.domain(y) for y in csp.neighbors(variable)) and ac3(csp):
            if (solution := extend_consistent(csp)) is not None:
                return solution
        csp.rollback()
    return None
