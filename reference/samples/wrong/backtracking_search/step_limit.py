"""Gives up after 10,000 calls."""

from __future__ import annotations

from csp import CSP, Assignment
from solver import is_complete, is_consistent

MISTAKES = ["backtracking_search.step-limit"]


def backtracking_search(csp: CSP) -> Assignment | None:
    csp.calls = getattr(csp, "calls", 0) + 1
    if csp.calls > 10000:
        return None
    if is_complete(csp):
        return dict(csp.assignment)
    variable = next(v for v in csp.variables if not csp.is_assigned(v))
    for value in csp.domain(variable):
        if is_consistent(csp, variable, value):
            csp.assign(variable, value)
            solution = backtracking_search(csp)
            if solution is not None:
                return solution
            csp.unassign(variable)
    return None
