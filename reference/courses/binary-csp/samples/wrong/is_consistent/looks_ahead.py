"""Rejects a value for which an unassigned neighbor has no partner."""

MISTAKES = ["is_consistent.unassigned-neighbors"]


def is_consistent(csp, variable, value):
    constraints = csp.constraints[variable]
    return all(any(c.is_satisfied(value, b) for b in c.var2.domain) for c in constraints)
