"""Takes a neighbor off its list as soon as one clash is gone."""

from __future__ import annotations

from csp import CSP, Value, Variable

MISTAKES = ["min_conflicts.returns-conflicts"]


def move(csp: CSP, variable: Variable, value: Value, conflicted: set[Variable]) -> None:
    assignment = csp.assignment
    csp.assign(variable, value)
    conflicted.discard(variable)
    for other in csp.neighbors(variable):
        theirs = assignment[other]
        if not csp.allows(variable, value, other, theirs):
            conflicted.update((variable, other))
        else:
            conflicted.discard(other)
