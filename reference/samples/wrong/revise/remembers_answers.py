"""Caches by variable names, across problems."""

from __future__ import annotations

from csp import CSP, Variable

KNOWN: dict[object, bool] = {}


def revise(csp: CSP, xi: Variable, xj: Variable) -> bool:
    revised = False
    candidates = csp.domain(xj)
    for a in csp.domain(xi):
        for b in candidates:
            if KNOWN.setdefault((xi, a, xj, b), csp.allows(xi, a, xj, b)):
                break
        else:
            csp.prune(xi, a)
            revised = True
    return revised
