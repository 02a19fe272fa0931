"""Gives each variable the value of the other."""

from __future__ import annotations

from csp import CSP, Value, Variable

MISTAKES = ["is_consistent.swapped-values"]


def is_consistent(csp: CSP, variable: Variable, value: Value) -> bool:
    assignment = csp.assignment
    for other in csp.neighbors(variable):
        if other in assignment and not csp.allows(other, value, variable, assignment[other]):
            return False
    return True
