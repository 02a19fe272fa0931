"""Always returns true."""

from __future__ import annotations

from csp import CSP, Variable
from solver import revise, unassigned_neighbors

MISTAKES = ["forward_check.misses-wipe-out"]


def forward_check(csp: CSP, variable: Variable) -> bool:
    for other in unassigned_neighbors(csp, variable):
        revise(csp, other, variable)
    return True
