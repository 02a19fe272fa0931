"""Keeps its choices in a dict of its own."""

from __future__ import annotations

from csp import CSP, Assignment, Value, Variable

MISTAKES = ["backtracking_search.hidden-choices"]


def backtracking_search(csp: CSP) -> Assignment | None:
    def extend(given: dict[Variable, Value]) -> Assignment | None:
        if len(given) == len(csp.variables):
            return given
        x = csp.variables[len(given)]
        for a in csp.domain(x):
            if all(csp.allows(x, a, y, b) for y, b in given.items()):
                if solution := extend({**given, x: a}):
                    return solution
        return None

    return extend({})
