"""Tries the value, and so loses one that the variable had."""

from __future__ import annotations

from csp import CSP, Value, Variable
from solver import count_conflicts

MISTAKES = ["is_consistent.changes-problem"]


def is_consistent(csp: CSP, variable: Variable, value: Value) -> bool:
    csp.assign(variable, value)
    clashes = count_conflicts(csp, variable, value)
    csp.unassign(variable)
    return clashes == 0
