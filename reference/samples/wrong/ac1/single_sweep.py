"""Never sets its flag again."""

from __future__ import annotations

from csp import CSP
from solver import revise

MISTAKES = ["ac1.single-sweep"]


def ac1(csp: CSP) -> bool:
    changed = True
    while changed:
        changed = False
        for xi, xj in csp.arcs():
            if revise(csp, xi, xj):
                if not csp.domain(xi):
                    return False
    return True
