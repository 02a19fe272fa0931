"""Always returns true."""

from __future__ import annotations

from csp import CSP
from solver import revise

MISTAKES = ["ac1.misses-wipe-out"]


def ac1(csp: CSP) -> bool:
    changed = True
    while changed:
        changed = False
        for xi, xj in csp.arcs():
            if revise(csp, xi, xj):
                changed = True
    return True
