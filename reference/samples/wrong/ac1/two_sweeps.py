"""Sweeps twice."""

from __future__ import annotations

from csp import CSP
from solver import revise

MISTAKES = ["ac1.fixed-sweeps"]


def ac1(csp: CSP) -> bool:
    for _ in range(2):
        for xi, xj in csp.arcs():
            revise(csp, xi, xj)
    return all(csp.domain(v) for v in csp.variables)
