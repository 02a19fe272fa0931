"""Prefers the value that the variable has."""

from __future__ import annotations

from csp import CSP, Value, Variable

MISTAKES = ["count_conflicts.own-value"]


def count_conflicts(csp: CSP, variable: Variable, value: Value) -> int:
    assignment = csp.assignment
    value = assignment.get(variable, value)
    count = 0
    for other in csp.neighbors(variable):
        if other in assignment and not csp.allows(variable, value, other, assignment[other]):
            count += 1
    return count
