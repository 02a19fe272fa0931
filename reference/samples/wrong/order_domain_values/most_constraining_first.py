"""Sorts the wrong way."""

from __future__ import annotations

from csp import CSP, Value, Variable
from solver import unassigned_neighbors

MISTAKES = ["order_domain_values.most-constraining-first"]


def order_domain_values(csp: CSP, variable: Variable) -> list[Value]:
    others = unassigned_neighbors(csp, variable)

    def ruled_out(a: Value) -> int:
        return sum(not csp.allows(variable, a, y, b) for y in others for b in csp.domain(y))

    return sorted(csp.domain(variable), key=ruled_out, reverse=True)
