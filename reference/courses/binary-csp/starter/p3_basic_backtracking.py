def select_unassigned_variable(csp):
    """Given: the first variable that is not assigned."""
    return next(variable for variable in csp.variables if not variable.is_assigned())


def order_domain_values(csp, variable):
    """Given: the values left, in their order."""
    return list(variable.domain)


def inference(csp, variable):
    """Given: plain backtracking infers nothing."""
    return True


def backtracking_search(csp):
    """Given: return the solution that backtrack leaves in the problem, or None."""
    return csp.assignment if backtrack(csp) else None


def backtrack(csp):
    """Say whether there is a solution. If so, leave it in the variables."""
    raise NotImplementedError
