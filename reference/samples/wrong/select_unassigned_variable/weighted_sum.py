"""Adds size and degree up, with weights."""

from __future__ import annotations

from csp import CSP, Variable


def select_unassigned_variable(csp: CSP) -> Variable:
    return min(
        (v for v in csp.variables if not csp.is_assigned(v)),
        key=lambda v: 100 * len(csp.domain(v)) - len(csp.neighbors(v)),
    )
