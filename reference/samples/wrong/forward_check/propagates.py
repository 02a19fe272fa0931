"""Goes on to arc consistency."""

from __future__ import annotations

from csp import CSP, Variable
from solver import ac3

MISTAKES = ["forward_check.propagates"]


def forward_check(csp: CSP, variable: Variable) -> bool:
    return ac3(csp, [(other, variable) for other in csp.neighbors(variable)])
