"""Takes off one value per assigned neighbor."""

from __future__ import annotations

from csp import CSP, Variable

MISTAKES = ["select_unassigned_variable.estimates"]


def select_unassigned_variable(csp: CSP) -> Variable:
    return min(
        (v for v in csp.variables if not csp.is_assigned(v)),
        key=lambda v: len(csp.initial_domain(v)) - sum(map(csp.is_assigned, csp.neighbors(v))),
    )
