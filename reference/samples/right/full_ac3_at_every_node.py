"""A forward check and then AC-3 on all arcs after every choice, but none before the first."""

from __future__ import annotations

from csp import CSP, Assignment
from solver import (
    ac3,
    forward_check,
    is_complete,
    is_consistent,
    order_domain_values,
    select_unassigned_variable,
)


def backtracking_search(csp: CSP) -> Assignment | None:
    """Takes the variable that has the fewest consistent values."""
    if is_complete(csp):
        return dict(csp.assignment)
    variable, values = None, None
    for v in csp.variables:
        if not csp.is_assigned(v):
            legal = [a for a in csp.domain(v) if is_consistent(csp, v, a)]
            if values is None or len(legal) < len(values):
                variable, values = v, legal
            if len(legal) <= 1:
                break
    for value in values:
        csp.assign(variable, value)
        if solution := backtracking_search(csp):
            return solution
        csp.unassign(variable)
    return None


def mac_search(csp: CSP) -> Assignment | None:
    if is_complete(csp):
        return dict(csp.assignment)
    variable = select_unassigned_variable(csp)
    values = order_domain_values(csp, variable)
    # A last value changes no domain, once an earlier choice has been propagated.
    settled = len(values) == 1 and len(csp.assignment) > 0
    for value in values:
        csp.begin_transaction()
        csp.assign(variable, value)
        if settled or (forward_check(csp, variable) and ac3(csp)):
            if solution := mac_search(csp):
                return solution
        csp.rollback()
    return None
