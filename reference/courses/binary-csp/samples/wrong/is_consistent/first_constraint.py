"""Asks only the first of the constraints on a pair."""

MISTAKES = ["is_consistent.one-of-two-constraints"]


def is_consistent(csp, variable, value):
    for other, theirs in csp.assignment.items():
        between = csp.constraints[variable, other]
        if len(between) and not between[0].is_satisfied(value, theirs):
            return False
    return True
