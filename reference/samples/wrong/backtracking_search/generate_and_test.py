"""Checks nothing until every variable has a value."""

from __future__ import annotations

from csp import CSP, Assignment
from solver import is_complete, is_consistent

MISTAKES = ["backtracking_search.tests-too-late"]


def backtracking_search(csp: CSP) -> Assignment | None:
    if is_complete(csp):
        fine = all(is_consistent(csp, v, a) for v, a in csp.assignment.items())
        return dict(csp.assignment) if fine else None
    variable = next(v for v in csp.variables if not csp.is_assigned(v))
    for value in csp.domain(variable):
        if value in csp.domain(variable):
            csp.assign(variable, value)
            solution = backtracking_search(csp)
            if solution is not None:
                return solution
            csp.unassign(variable)
    return None
