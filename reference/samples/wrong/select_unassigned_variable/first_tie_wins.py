"""Has no tie-break."""

from __future__ import annotations

from csp import CSP, Variable

MISTAKES = ["select_unassigned_variable.no-tie-break"]


def select_unassigned_variable(csp: CSP) -> Variable:
    return min(
        (v for v in csp.variables if not csp.is_assigned(v)), key=lambda v: len(csp.domain(v))
    )
