"""Saves the domains of the neighbors and of theirs, though AC-3 reaches further."""

from __future__ import annotations

from csp import CSP, Assignment
from solver import ac3, is_complete, order_domain_values, select_unassigned_variable

MISTAKES = ["mac_search.keeps-prunings"]


def extend_consistent(csp: CSP) -> Assignment | None:
    if is_complete(csp):
        return dict(csp.assignment)
    variable = select_unassigned_variable(csp)
    near = {far for other in csp.neighbors(variable) for far in (other, *csp.neighbors(other))}
    before = {v: csp.domain(v) for v in near}
    for value in order_domain_values(csp, variable):
        csp.assign(variable, value)
        if ac3(csp) and (solution := extend_consistent(csp)):
            return solution
        csp.unassign(variable)
        for v, values in before.items():
            csp.set_domain(v, values)
    return None
