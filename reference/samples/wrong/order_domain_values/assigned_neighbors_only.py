"""Scores against the assigned neighbors, so that all values tie."""

from __future__ import annotations

from csp import CSP, Value, Variable
from solver import count_conflicts

MISTAKES = ["order_domain_values.no-ordering"]


def order_domain_values(csp: CSP, variable: Variable) -> list[Value]:
    return sorted(csp.domain(variable), key=lambda a: count_conflicts(csp, variable, a))
