"""Compares the values, and does not ask the constraint."""

MISTAKES = ["is_consistent.assumes-not-equal"]


def is_consistent(csp, variable, value):
    return all(c.var2.domain != [value] for c in csp.constraints[variable])
