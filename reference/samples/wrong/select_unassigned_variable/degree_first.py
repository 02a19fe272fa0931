"""Has the two criteria the wrong way around."""

from __future__ import annotations

from csp import CSP, Variable

MISTAKES = ["select_unassigned_variable.degree-first"]


def select_unassigned_variable(csp: CSP) -> Variable:
    return min(
        (v for v in csp.variables if not csp.is_assigned(v)),
        key=lambda v: (-len(csp.neighbors(v)), len(csp.domain(v))),
    )
