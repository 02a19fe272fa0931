"""Never propagates, but follows MRV and LCV on the domains that it has."""

from __future__ import annotations

from csp import CSP, Assignment
from solver import count_conflicts, is_complete, order_domain_values, select_unassigned_variable

MISTAKES = ["mac_search.no-inference"]


def mac_search(csp: CSP) -> Assignment | None:
    return dict(csp.assignment) if descend(csp) else None


def descend(csp: CSP) -> bool:
    if is_complete(csp):
        return True
    x = select_unassigned_variable(csp)
    for a in [a for a in order_domain_values(csp, x) if count_conflicts(csp, x, a) == 0]:
        csp.assign(x, a)
        if descend(csp):
            return True
        csp.unassign(x)
    return False
