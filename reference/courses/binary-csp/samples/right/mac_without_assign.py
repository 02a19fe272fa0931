"""Sets and restores the domains by hand, after a first full AC-3."""

FILE = "p6_solver.py"


def backtracking_search(csp):
    return csp.assignment if ac3(csp) and backtrack(csp) else None


def backtrack(csp):
    if is_complete(csp):
        return True
    variable = select_unassigned_variable(csp)
    saved = {one: list(one.domain) for one in csp.variables}
    for value in order_domain_values(csp, variable):
        variable.domain = [value]
        if inference(csp, variable) and backtrack(csp):
            return True
        for one, values in saved.items():
            one.domain = list(values)
    return False
