"""Wants support from the unassigned neighbors too."""

from __future__ import annotations

from csp import CSP, Value, Variable

MISTAKES = ["is_consistent.unassigned-neighbors"]


def is_consistent(csp: CSP, variable: Variable, value: Value) -> bool:
    return all(
        any(csp.allows(variable, value, y, b) for b in csp.domain(y))
        for y in csp.neighbors(variable)
    )
