"""Assigns the value, and leaves it there."""

from __future__ import annotations

from csp import CSP, Value, Variable

MISTAKES = ["count_conflicts.changes-problem"]


def count_conflicts(csp: CSP, variable: Variable, value: Value) -> int:
    csp.assign(variable, value)
    assignment = csp.assignment
    count = 0
    for other in csp.neighbors(variable):
        if other in assignment and not csp.allows(variable, value, other, assignment[other]):
            count += 1
    return count
