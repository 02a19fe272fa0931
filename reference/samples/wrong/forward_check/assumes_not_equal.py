"""Removes the assigned value, as in map coloring."""

from __future__ import annotations

from csp import CSP, Variable
from solver import unassigned_neighbors

MISTAKES = ["forward_check.assumes-not-equal"]


def forward_check(csp: CSP, variable: Variable) -> bool:
    for other in unassigned_neighbors(csp, variable):
        csp.prune(other, csp.assignment[variable])
        if not csp.domain(other):
            return False
    return True
