"""Takes an empty domain for an assignment."""

MISTAKES = ["is_complete.empty-domain"]


def is_complete(csp):
    return not any(len(variable.domain) > 1 for variable in csp.variables)
