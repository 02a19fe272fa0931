def inference(csp, variable):
    """Given: restore arc consistency around the variable. Copy or import your ac3 for it."""
    return ac3(csp, csp.constraints[variable].arcs())


def backtracking_search(csp):
    """Given: return the solution that backtrack leaves in the problem, or None."""
    return csp.assignment if backtrack(csp) else None


def backtrack(csp):
    """Say whether there is a solution. If so, leave it in the variables."""
    raise NotImplementedError
