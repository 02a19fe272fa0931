"""Finds wipe-outs but prunes nothing."""

from __future__ import annotations

from csp import CSP, Variable


def forward_check(csp: CSP, variable: Variable) -> bool:
    a = csp.assignment[variable]
    return all(
        any(csp.allows(variable, a, y, b) for b in csp.domain(y)) for y in csp.neighbors(variable)
    )
