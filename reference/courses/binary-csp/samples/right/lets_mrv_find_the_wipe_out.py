"""Ignores what inference says: MRV takes the empty domain next. Prunes values that fail."""

FILE = "p6_solver.py"


def backtrack(csp):
    if is_complete(csp):
        return csp.assignment
    variable = select_unassigned_variable(csp)
    for value in order_domain_values(csp, variable):
        csp.variables.begin_transaction()
        variable.assign(value)
        inference(csp, variable)
        if solution := backtrack(csp):
            return solution
        csp.variables.rollback()
        variable.domain.remove(value)
    return False
