"""Returns None when the tied variables have no constraints."""

MISTAKES = ["select_unassigned_variable.none-without-constraints"]


def select_unassigned_variable(csp):
    fewest = min(len(v.domain) for v in csp.variables if not v.is_assigned())
    tied = [v for v in csp.variables if len(v.domain) == fewest]
    best, most = tied[0] if len(tied) == 1 else None, 0
    for variable in tied:
        if len(csp.constraints[variable]) > most:
            best, most = variable, len(csp.constraints[variable])
    return best
