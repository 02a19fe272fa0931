"""Counts the values that differ from its own, in all neighbors, and wants many."""

from __future__ import annotations

from csp import CSP, Value, Variable

MISTAKES = ["order_domain_values.assumes-not-equal"]


def order_domain_values(csp: CSP, variable: Variable) -> list[Value]:
    around = [b for y in csp.neighbors(variable) for b in csp.domain(y)]
    room = {a: len(around) - around.count(a) for a in csp.domain(variable)}
    return sorted(room, key=room.__getitem__, reverse=True)
