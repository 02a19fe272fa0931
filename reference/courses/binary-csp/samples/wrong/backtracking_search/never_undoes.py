"""Leaves a failed assignment in place."""

MISTAKES = ["backtracking_search.no-unassign"]


def backtrack(csp):
    if is_complete(csp):
        return True
    variable = select_unassigned_variable(csp)
    for value in order_domain_values(csp, variable):
        if is_consistent(csp, variable, value):
            variable.assign(value)
            if inference(csp, variable) and backtrack(csp):
                return True
    return False
