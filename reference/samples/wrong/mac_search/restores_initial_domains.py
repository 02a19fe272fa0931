"""Gives the unassigned variables all of their values back."""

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

MISTAKES = ["mac_search.restores-too-much"]


def extend_consistent(csp: CSP) -> Assignment | None:
    if is_complete(csp):
        return dict(csp.assignment)
    variable = select_unassigned_variable(csp)
    for value in order_domain_values(csp, variable):
        csp.begin_transaction()
        csp.assign(variable, value)
        if is_consistent(csp, variable, value) and ac3(
            csp, [(other, variable) for other in unassigned_neighbors(csp, variable)]
        ):
            solution = extend_consistent(csp)
            if solution is not None:
                return solution
        csp.rollback()
        for other in csp.variables:
            if not csp.is_assigned(other):
                csp.set_domain(other, csp.initial_domain(other))
    return None
