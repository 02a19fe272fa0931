"""Assigns every variable that has one value left at each level, also those assigned before."""

from __future__ import annotations

from csp import CSP, Assignment
from solver import ac3, is_complete, order_domain_values, select_unassigned_variable


def extend_consistent(csp: CSP) -> Assignment | None:
    for v in csp.variables:
        if len(csp.domain(v)) == 1:
            csp.assign(v, csp.domain(v)[0])
    if is_complete(csp):
        return dict(csp.assignment)
    variable = select_unassigned_variable(csp)
    before = {v: csp.domain(v) for v in csp.variables if not csp.is_assigned(v)}
    for value in order_domain_values(csp, variable):
        csp.assign(variable, value)
        if ac3(csp) and (solution := extend_consistent(csp)):
            return solution
        for v, values in before.items():
            csp.unassign(v)
            csp.set_domain(v, values)
    return None
