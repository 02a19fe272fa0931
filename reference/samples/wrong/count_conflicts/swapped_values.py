"""Gives each variable the value of the other."""

from __future__ import annotations

from csp import CSP, Value, Variable

MISTAKES = ["count_conflicts.swapped-values"]


def count_conflicts(csp: CSP, variable: Variable, value: Value) -> int:
    assignment = csp.assignment
    count = 0
    for other in csp.neighbors(variable):
        if other in assignment and not csp.allows(other, value, variable, assignment[other]):
            count += 1
    return count
