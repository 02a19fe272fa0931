"""Assigns before it tests, and restores the one domain by hand after the last value."""

FILE = "p3_basic_backtracking.py"


def backtrack(csp):
    if is_complete(csp):
        return True
    variable = select_unassigned_variable(csp)
    values = variable.domain
    for value in values:
        variable.assign(value)
        if is_consistent(csp, variable, value) and backtrack(csp):
            return True
    variable.domain = values
    return False
