"""Begins the transaction after the assignment, so the rollback keeps it."""

MISTAKES = []


def backtrack(csp):
    if is_complete(csp):
        return True
    variable = select_unassigned_variable(csp)
    for value in order_domain_values(csp, variable):
        if is_consistent(csp, variable, value):
            variable.assign(value)
            csp.variables.begin_transaction()
            if inference(csp, variable) and backtrack(csp):
                return True
            csp.variables.rollback()
    return False
