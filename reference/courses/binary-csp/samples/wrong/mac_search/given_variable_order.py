"""Takes the variables in their given order."""

MISTAKES = ["mac_search.ignores-mrv"]


def backtrack(csp):
    if is_complete(csp):
        return True
    variable = next(one for one in csp.variables if not one.is_assigned())
    for value in order_domain_values(csp, variable):
        if is_consistent(csp, variable, value):
            csp.variables.begin_transaction()
            variable.assign(value)
            if inference(csp, variable) and backtrack(csp):
                return True
            csp.variables.rollback()
    return False
