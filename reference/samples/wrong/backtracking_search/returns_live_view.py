"""Undoes the assignment that it returns."""

from __future__ import annotations

from csp import CSP, Assignment
from solver import is_complete, is_consistent

MISTAKES = ["backtracking_search.empty-result"]


def backtracking_search(csp: CSP) -> Assignment | None:
    if is_complete(csp):
        return csp.assignment
    variable = next(v for v in csp.variables if not csp.is_assigned(v))
    for value in csp.domain(variable):
        if is_consistent(csp, variable, value):
            csp.assign(variable, value)
            solution = backtracking_search(csp)
            csp.unassign(variable)
            if solution is not None:
                return solution
    return None
