"""Drops a value that clashes with any value of xj."""

from __future__ import annotations

from csp import CSP, Variable

MISTAKES = ["revise.first-clash"]


def revise(csp: CSP, xi: Variable, xj: Variable) -> bool:
    doomed = [
        a for a in csp.domain(xi) if not all(csp.allows(xi, a, xj, b) for b in csp.domain(xj))
    ]
    for a in doomed:
        csp.prune(xi, a)
    return bool(doomed)
