def is_consistent(csp, variable, value):
    """Say whether the value agrees with every assigned neighbor of the variable."""
    for constraint in csp.constraints[variable]:
        neighbor = constraint.var2
        if neighbor.is_assigned() and not constraint.is_satisfied(value, neighbor.value):
            return False
    return True
