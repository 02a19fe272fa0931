"""Tries each value on a deep copy, and copies the solution back."""

from copy import deepcopy

FILE = "p6_solver.py"


def backtrack(csp):
    if is_complete(csp):
        return True
    variable = select_unassigned_variable(csp)
    for value in order_domain_values(csp, variable):
        twin, chosen = deepcopy((csp, variable))
        chosen.assign(value)
        if inference(twin, chosen) and backtrack(twin):
            for own, solved in zip(csp.variables, twin.variables):
                own.assign(solved.value)
            return True
    return False
