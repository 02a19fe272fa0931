"""Rolls back only when inference has succeeded."""

MISTAKES = ["mac_search.keeps-prunings"]


def backtrack(csp):
    if is_complete(csp):
        return True
    variable = select_unassigned_variable(csp)
    for value in order_domain_values(csp, variable):
        if is_consistent(csp, variable, value):
            csp.variables.begin_transaction()
            variable.assign(value)
            if inference(csp, variable):
                if backtrack(csp):
                    return True
                csp.variables.rollback()
    return False
