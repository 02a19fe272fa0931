"""Leaves the value assigned."""

MISTAKES = ["is_consistent.changes-problem"]


def is_consistent(csp, variable, value):
    variable.assign(value)
    assigned = [c for c in csp.constraints[variable] if c.var2.is_assigned()]
    return all(c.is_satisfied(value, c.var2.value) for c in assigned)
