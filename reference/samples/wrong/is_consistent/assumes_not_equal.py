"""Compares values, as in map coloring."""

from __future__ import annotations

from csp import CSP, Value, Variable

MISTAKES = ["is_consistent.assumes-not-equal"]


def is_consistent(csp: CSP, variable: Variable, value: Value) -> bool:
    assignment = csp.assignment
    for other in csp.neighbors(variable):
        if other in assignment and value == assignment[other]:
            return False
    return True
