"""Tries only the three least constraining values."""

from __future__ import annotations

from csp import CSP, Assignment
from solver import (
    ac3,
    is_complete,
    order_domain_values,
    select_unassigned_variable,
    unassigned_neighbors,
)


def extend_consistent(csp: CSP) -> Assignment | None:
    for forced in csp.variables:
        if len(csp.domain(forced)) == 1 and not csp.is_assigned(forced):
            csp.assign(forced, csp.domain(forced)[0])
    if is_complete(csp):
        return dict(csp.assignment)
    variable = select_unassigned_variable(csp)
    for value in order_domain_values(csp, variable)[:3]:
        csp.begin_transaction()
        csp.assign(variable, value)
        if ac3(csp, [(other, variable) for other in unassigned_neighbors(csp, variable)]):
            solution = extend_consistent(csp)
            if solution is not None:
                return solution
        csp.rollback()
    return None
