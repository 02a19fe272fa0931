"""Assigns the value, and leaves it there."""

from __future__ import annotations

from csp import CSP, Value, Variable

MISTAKES = ["is_consistent.changes-problem"]


def is_consistent(csp: CSP, variable: Variable, value: Value) -> bool:
    csp.assign(variable, value)
    assignment = csp.assignment
    for other in csp.neighbors(variable):
        if other in assignment and not csp.allows(variable, value, other, assignment[other]):
            return False
    return True
