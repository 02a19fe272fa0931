"""Saves only the domains that it expects to change."""

from __future__ import annotations

from csp import CSP, Assignment
from solver import (
    ac3,
    is_complete,
    order_domain_values,
    select_unassigned_variable,
    unassigned_neighbors,
)

MISTAKES = ["mac_search.keeps-prunings"]


def extend_consistent(csp: CSP) -> Assignment | None:
    if is_complete(csp):
        return dict(csp.assignment)
    variable = select_unassigned_variable(csp)
    for value in order_domain_values(csp, variable):
        saved = {other: csp.domain(other) for other in csp.neighbors(variable)}
        csp.assign(variable, value)
        if ac3(csp, [(other, variable) for other in unassigned_neighbors(csp, variable)]):
            solution = extend_consistent(csp)
            if solution is not None:
                return solution
        csp.unassign(variable)
        for other, values in saved.items():
            csp.set_domain(other, values)
    return None
