"""Compares values, as in map coloring."""

from __future__ import annotations

from csp import CSP, Variable

MISTAKES = ["revise.assumes-not-equal"]


def revise(csp: CSP, xi: Variable, xj: Variable) -> bool:
    revised = False
    candidates = csp.domain(xj)
    for a in csp.domain(xi):
        for b in candidates:
            if a != b:
                break
        else:
            csp.prune(xi, a)
            revised = True
    return revised
