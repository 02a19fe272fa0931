"""Says that there is a solution, but not which."""

from __future__ import annotations

from csp import CSP, Assignment
from solver import is_complete, is_consistent


def backtracking_search(csp: CSP) -> Assignment | None:
    if is_complete(csp):
        return True
    variable = next(v for v in csp.variables if not csp.is_assigned(v))
    for value in csp.domain(variable):
        if is_consistent(csp, variable, value):
            csp.assign(variable, value)
            solution = backtracking_search(csp)
            if solution is not None:
                return solution
            csp.unassign(variable)
    return None
