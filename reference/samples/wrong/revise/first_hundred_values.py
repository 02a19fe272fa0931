"""Looks at no more than 100 values."""

from __future__ import annotations

from csp import CSP, Variable


def revise(csp: CSP, xi: Variable, xj: Variable) -> bool:
    revised = False
    candidates = csp.domain(xj)
    for a in csp.domain(xi)[:100]:
        for b in candidates:
            if csp.allows(xi, a, xj, b):
                break
        else:
            csp.prune(xi, a)
            revised = True
    return revised
