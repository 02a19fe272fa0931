"""Tests the value of a neighbor for truth."""

from __future__ import annotations

from csp import CSP, Value, Variable

MISTAKES = ["count_conflicts.zero-is-false"]


def count_conflicts(csp: CSP, variable: Variable, value: Value) -> int:
    assignment = csp.assignment
    count = 0
    for other in csp.neighbors(variable):
        if assignment.get(other) and not csp.allows(variable, value, other, assignment[other]):
            count += 1
    return count
