"""Does not look at the domains."""

from __future__ import annotations

from csp import CSP, Variable

MISTAKES = ["select_unassigned_variable.ignores-domains"]


def select_unassigned_variable(csp: CSP) -> Variable:
    return next(v for v in csp.variables if not csp.is_assigned(v))
