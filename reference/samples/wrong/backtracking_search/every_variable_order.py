"""Branches on variables as well as on values."""

from __future__ import annotations

from csp import CSP, Assignment
from solver import is_complete, is_consistent

MISTAKES = ["backtracking_search.every-variable-order"]


def backtracking_search(csp: CSP) -> Assignment | None:
    if is_complete(csp):
        return dict(csp.assignment)
    for variable in [v for v in csp.variables if not csp.is_assigned(v)]:
        for value in csp.domain(variable):
            if is_consistent(csp, variable, value):
                csp.assign(variable, value)
                if (solution := backtracking_search(csp)) is not None:
                    return solution
                csp.unassign(variable)
    return None
