"""Tries the values in their given order."""

MISTAKES = ["mac_search.ignores-lcv"]


def backtrack(csp):
    if is_complete(csp):
        return True
    variable = select_unassigned_variable(csp)
    for value in list(variable.domain):
        if is_consistent(csp, variable, value):
            csp.variables.begin_transaction()
            variable.assign(value)
            if inference(csp, variable) and backtrack(csp):
                return True
            csp.variables.rollback()
    return False
