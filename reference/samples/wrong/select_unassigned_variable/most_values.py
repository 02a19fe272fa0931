"""Says max where it means min."""

from __future__ import annotations

from csp import CSP, Variable

MISTAKES = ["select_unassigned_variable.most-values"]


def select_unassigned_variable(csp: CSP) -> Variable:
    return max(
        (v for v in csp.variables if not csp.is_assigned(v)),
        key=lambda v: (len(csp.domain(v)), len(csp.neighbors(v))),
    )
