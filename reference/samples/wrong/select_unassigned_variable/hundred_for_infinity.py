"""Starts its search for the minimum at 100."""

from __future__ import annotations

from csp import CSP, Variable


def select_unassigned_variable(csp: CSP) -> Variable:
    best, best_key = None, (100, 0)
    for v in csp.variables:
        key = (len(csp.domain(v)), -len(csp.neighbors(v)))
        if not csp.is_assigned(v) and key < best_key:
            best, best_key = v, key
    return best
