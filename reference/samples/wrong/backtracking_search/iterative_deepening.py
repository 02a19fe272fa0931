"""Searches to depth 1, then anew to depth 2, and so on."""

from __future__ import annotations

from csp import CSP, Assignment
from solver import is_complete, is_consistent


def backtracking_search(csp: CSP) -> Assignment | None:
    def extend(depth: int) -> Assignment | None:
        if is_complete(csp):
            return dict(csp.assignment)
        variable = csp.variables[len(csp.assignment)]
        for value in csp.domain(variable) if depth else ():
            if is_consistent(csp, variable, value):
                csp.assign(variable, value)
                if solution := extend(depth - 1):
                    return solution
                csp.unassign(variable)
        return None

    return next(filter(None, map(extend, range(1, len(csp.variables) + 1))), None)
