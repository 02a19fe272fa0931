"""Resets its flag for each value."""

from __future__ import annotations

from csp import CSP, Variable

MISTAKES = ["revise.wrong-result"]


def revise(csp: CSP, xi: Variable, xj: Variable) -> bool:
    revised = False
    candidates = csp.domain(xj)
    for a in csp.domain(xi):
        revised = False
        for b in candidates:
            if csp.allows(xi, a, xj, b):
                break
        else:
            csp.prune(xi, a)
            revised = True
    return revised
