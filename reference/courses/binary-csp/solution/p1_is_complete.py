def is_complete(csp):
    """Say whether every variable is assigned."""
    return all(variable.is_assigned() for variable in csp.variables)
