"""Overwrites its flag at each arc."""

from __future__ import annotations

from csp import CSP
from solver import revise

MISTAKES = ["ac1.last-arc-decides"]


def ac1(csp: CSP) -> bool:
    changed = True
    while changed:
        changed = False
        for xi, xj in csp.arcs():
            changed = revise(csp, xi, xj)
    return all(csp.domain(v) for v in csp.variables)
