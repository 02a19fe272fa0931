"""Forward-checks in place of AC-3."""

from __future__ import annotations

from csp import CSP, Assignment
from solver import forward_check, is_complete, order_domain_values, select_unassigned_variable

MISTAKES = ["mac_search.only-forward-checks"]


def extend_consistent(csp: CSP) -> Assignment | None:
    if is_complete(csp):
        return dict(csp.assignment)
    variable = select_unassigned_variable(csp)
    for value in order_domain_values(csp, variable):
        csp.begin_transaction()
        csp.assign(variable, value)
        if forward_check(csp, variable):
            solution = extend_consistent(csp)
            if solution is not None:
                return solution
        csp.rollback()
    return None
