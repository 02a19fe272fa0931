from p1_is_complete import is_complete
from p2_is_consistent import is_consistent
from p4_ac3 import ac3
from p5_ordering import order_domain_values, select_unassigned_variable


def inference(csp, variable):
    """Given: restore arc consistency around the variable. Copy or import your ac3 for it."""
    return ac3(csp, csp.constraints[variable].arcs())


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
