"""Compares values, as in map coloring."""

from __future__ import annotations

from csp import CSP, Value, Variable

MISTAKES = ["count_conflicts.assumes-not-equal"]


def count_conflicts(csp: CSP, variable: Variable, value: Value) -> int:
    assignment = csp.assignment
    count = 0
    for other in csp.neighbors(variable):
        if other in assignment and value == assignment[other]:
            count += 1
    return count
