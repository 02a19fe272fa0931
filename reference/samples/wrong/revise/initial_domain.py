"""Looks for support among the initial values."""

from __future__ import annotations

from csp import CSP, Variable

MISTAKES = ["revise.initial-domain"]


def revise(csp: CSP, xi: Variable, xj: Variable) -> bool:
    revised = False
    candidates = csp.initial_domain(xj)
    for a in csp.domain(xi):
        for b in candidates:
            if csp.allows(xi, a, xj, b):
                break
        else:
            csp.prune(xi, a)
            revised = True
    return revised
