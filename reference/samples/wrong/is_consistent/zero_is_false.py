"""Tests the value of a neighbor for truth."""

from __future__ import annotations

from csp import CSP, Value, Variable

MISTAKES = ["is_consistent.zero-is-false"]


def is_consistent(csp: CSP, variable: Variable, value: Value) -> bool:
    assignment = csp.assignment
    for other in csp.neighbors(variable):
        if assignment.get(other) and not csp.allows(variable, value, other, assignment[other]):
            return False
    return True
