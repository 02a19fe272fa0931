"""Scores a value by really removing what it rules out, so later values seem harmless."""

from __future__ import annotations

from csp import CSP, Value, Variable
from solver import unassigned_neighbors

MISTAKES = ["order_domain_values.changes-problem"]


def order_domain_values(csp: CSP, variable: Variable) -> list[Value]:
    def damage(a: Value) -> int:
        lost = 0
        for y in unassigned_neighbors(csp, variable):
            kept = [b for b in csp.domain(y) if csp.allows(variable, a, y, b)]
            lost += len(csp.domain(y)) - len(kept)
            csp.set_domain(y, kept)
        return lost

    return sorted(csp.domain(variable), key=damage)
