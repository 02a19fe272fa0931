"""Tests only complete assignments."""

MISTAKES = ["backtracking_search.tests-too-late"]


def backtrack(csp):
    if is_complete(csp):
        return all(is_consistent(csp, one, one.value) for one in csp.variables)
    variable = select_unassigned_variable(csp)
    for value in order_domain_values(csp, variable):
        csp.variables.begin_transaction()
        variable.assign(value)
        if backtrack(csp):
            return True
        csp.variables.rollback()
    return False
