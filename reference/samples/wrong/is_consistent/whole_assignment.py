"""Checks every assigned pair."""

from __future__ import annotations

from csp import CSP, Value, Variable

MISTAKES = ["is_consistent.whole-assignment"]


def is_consistent(csp: CSP, variable: Variable, value: Value) -> bool:
    given = {**csp.assignment, variable: value}
    return all(
        csp.allows(x, given[x], y, given[y]) for x, y in csp.arcs() if x in given and y in given
    )
