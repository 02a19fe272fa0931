"""Saves time by not propagating to neighbors that have many values."""

from __future__ import annotations

from csp import CSP, Assignment
from solver import ac3, is_complete, is_consistent, order_domain_values, select_unassigned_variable


def extend_consistent(csp: CSP) -> Assignment | None:
    if is_complete(csp):
        return dict(csp.assignment)
    variable = select_unassigned_variable(csp)
    arcs = [(other, variable) for other in csp.neighbors(variable) if len(csp.domain(other)) < 6]
    for value in order_domain_values(csp, variable):
        csp.begin_transaction()
        csp.assign(variable, value)
        if is_consistent(csp, variable, value) and ac3(csp, arcs):
            if solution := extend_consistent(csp):
                return solution
        csp.rollback()
    return None
