"""Prunes against assigned variables only."""

from __future__ import annotations

from collections.abc import Iterable

from csp import CSP, Arc
from solver import revise

MISTAKES = ["ac3.only-forward-checks"]


def ac3(csp: CSP, arcs: Iterable[Arc] | None = None) -> bool:
    for xi, xj in csp.arcs() if arcs is None else arcs:
        if csp.is_assigned(xj):
            revise(csp, xi, xj)
    return all(csp.domain(v) for v in csp.variables)
