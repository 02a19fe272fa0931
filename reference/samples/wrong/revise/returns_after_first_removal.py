"""Returns as soon as one value has gone."""

from __future__ import annotations

from csp import CSP, Variable

MISTAKES = ["revise.first-removal-only"]


def revise(csp: CSP, xi: Variable, xj: Variable) -> bool:
    revised = False
    candidates = csp.domain(xj)
    for a in csp.domain(xi):
        for b in candidates:
            if csp.allows(xi, a, xj, b):
                break
        else:
            csp.prune(xi, a)
            return True
    return revised
