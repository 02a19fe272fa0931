"""Counts the neighbors that lose something."""

from __future__ import annotations

from csp import CSP, Value, Variable
from solver import unassigned_neighbors

MISTAKES = ["order_domain_values.counts-neighbors"]


def order_domain_values(csp: CSP, variable: Variable) -> list[Value]:
    others = unassigned_neighbors(csp, variable)

    def ruled_out(a: Value) -> int:
        return sum(any(not csp.allows(variable, a, y, b) for b in csp.domain(y)) for y in others)

    return sorted(csp.domain(variable), key=ruled_out)
