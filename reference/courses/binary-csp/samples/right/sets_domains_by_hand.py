"""Never calls assign, and returns the problem for true."""

FILE = "p3_basic_backtracking.py"


def backtrack(csp):
    if is_complete(csp):
        return csp
    variable = select_unassigned_variable(csp)
    for value in order_domain_values(csp, variable):
        csp.variables.begin_transaction()
        if is_consistent(csp, variable, value):
            csp.assignment[variable] = value
            variable.domain = []
            variable.domain.append(value)
            if backtrack(csp):
                return csp
        csp.variables.rollback()
    return None
