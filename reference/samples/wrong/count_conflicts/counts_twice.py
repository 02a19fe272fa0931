"""Counts both arcs of each constraint."""

from __future__ import annotations

from csp import CSP, Value, Variable


def count_conflicts(csp: CSP, variable: Variable, value: Value) -> int:
    assignment = csp.assignment
    count = 0
    for other in csp.neighbors(variable):
        if other in assignment and not csp.allows(variable, value, other, assignment[other]):
            count += 2
    return count
