"""Takes the first of those with the fewest values."""

MISTAKES = ["select_unassigned_variable.no-tie-break"]


def select_unassigned_variable(csp):
    return min((v for v in csp.variables if not v.is_assigned()), key=lambda v: len(v.domain))
