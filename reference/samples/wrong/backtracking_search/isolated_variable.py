"""Takes the maximum over a variable's neighbors."""

from __future__ import annotations

from csp import CSP, Assignment
from solver import is_complete, is_consistent

MISTAKES = ["backtracking_search.isolated-variable"]


def backtracking_search(csp: CSP) -> Assignment | None:
    if is_complete(csp):
        return dict(csp.assignment)
    variable = next(v for v in csp.variables if not csp.is_assigned(v))
    max(csp.neighbors(variable))
    for value in csp.domain(variable):
        if is_consistent(csp, variable, value):
            csp.assign(variable, value)
            solution = backtracking_search(csp)
            if solution is not None:
                return solution
            csp.unassign(variable)
    return None
