"""Gives each variable the value of the other."""

from __future__ import annotations

from csp import CSP, Variable

MISTAKES = ["revise.swapped-values"]


def revise(csp: CSP, xi: Variable, xj: Variable) -> bool:
    revised = False
    candidates = csp.domain(xj)
    for a in csp.domain(xi):
        for b in candidates:
            if csp.allows(xi, b, xj, a):
                break
        else:
            csp.prune(xi, a)
            revised = True
    return revised
