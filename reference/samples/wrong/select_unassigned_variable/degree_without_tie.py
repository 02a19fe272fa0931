"""Lets a higher degree win where there is no tie, and meets the variables in a set's order."""

from __future__ import annotations

from csp import CSP, Variable


def select_unassigned_variable(csp: CSP) -> Variable:
    best, *others = set(csp.variables) - set(csp.assignment)
    for v in others:
        fewer = len(csp.domain(v)) < len(csp.domain(best))
        if fewer or len(csp.neighbors(v)) > len(csp.neighbors(best)):
            best = v
    return best
