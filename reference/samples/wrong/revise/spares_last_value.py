"""Never empties a domain."""

from __future__ import annotations

from csp import CSP, Variable


def revise(csp: CSP, xi: Variable, xj: Variable) -> bool:
    revised = False
    candidates = csp.domain(xj)
    for a in csp.domain(xi):
        for b in candidates:
            if csp.allows(xi, a, xj, b):
                break
        else:
            if len(csp.domain(xi)) > 1:
                csp.prune(xi, a)
                revised = True
    return revised
