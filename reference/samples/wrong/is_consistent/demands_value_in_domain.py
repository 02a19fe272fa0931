"""Rejects any other value for an assigned variable."""

from __future__ import annotations

from csp import CSP, Value, Variable


def is_consistent(csp: CSP, variable: Variable, value: Value) -> bool:
    assignment = csp.assignment
    for other in csp.neighbors(variable):
        if other in assignment and not csp.allows(variable, value, other, assignment[other]):
            return False
    return value in csp.domain(variable)
