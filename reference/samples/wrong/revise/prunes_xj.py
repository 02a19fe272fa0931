"""Reads the arc backward."""

from __future__ import annotations

from csp import CSP, Variable

MISTAKES = ["revise.wrong-variable"]


def revise(csp: CSP, xi: Variable, xj: Variable) -> bool:
    xi, xj = xj, xi
    revised = False
    candidates = csp.domain(xj)
    for a in csp.domain(xi):
        for b in candidates:
            if csp.allows(xi, a, xj, b):
                break
        else:
            csp.prune(xi, a)
            revised = True
    return revised
