"""Sets the count in place of adding to it."""

from __future__ import annotations

from csp import CSP, Value, Variable

MISTAKES = ["count_conflicts.stops-at-one"]


def count_conflicts(csp: CSP, variable: Variable, value: Value) -> int:
    assignment = csp.assignment
    count = 0
    for other in csp.neighbors(variable):
        if other in assignment and not csp.allows(variable, value, other, assignment[other]):
            count = 1
    return count
