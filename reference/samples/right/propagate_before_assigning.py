"""Narrows the domain and propagates first, and assigns only a value that survives."""

from __future__ import annotations

from csp import CSP, Assignment
from solver import ac3, is_complete, order_domain_values, select_unassigned_variable


def extend_consistent(csp: CSP) -> Assignment | None:
    if is_complete(csp):
        return dict(csp.assignment)
    variable = select_unassigned_variable(csp)
    for value in order_domain_values(csp, variable):
        csp.begin_transaction()
        csp.set_domain(variable, [value])
        if ac3(csp, [(other, variable) for other in csp.neighbors(variable)]):
            csp.assign(variable, value)
            if (solution := extend_consistent(csp)) is not None:
                return solution
        csp.rollback()
    return None
