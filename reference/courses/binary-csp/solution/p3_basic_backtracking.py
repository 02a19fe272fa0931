from p1_is_complete import is_complete
from p2_is_consistent import is_consistent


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
    if is_complete(csp):
        return True
    variable = select_unassigned_variable(csp)
    for value in order_domain_values(csp, variable):
        if is_consistent(csp, variable, value):
            csp.variables.begin_transaction()
            variable.assign(value)
            if inference(csp, variable) and backtrack(csp):
                return True
            csp.variables.rollback()
    return False
