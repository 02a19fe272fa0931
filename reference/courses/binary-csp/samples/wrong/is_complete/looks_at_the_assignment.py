"""Looks only at the variables that are assigned."""

MISTAKES = ["is_complete.always-yes"]


def is_complete(csp):
    return all(variable.is_assigned() for variable in csp.assignment)
