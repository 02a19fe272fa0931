"""Returns from inside the loop either way."""

from __future__ import annotations

from csp import CSP, Value, Variable

MISTAKES = ["is_consistent.first-neighbor-only"]


def is_consistent(csp: CSP, variable: Variable, value: Value) -> bool:
    for other in csp.neighbors(variable):
        if csp.is_assigned(other):
            return csp.allows(variable, value, other, csp.assignment[other])
    return True
