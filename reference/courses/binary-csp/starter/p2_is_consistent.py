def is_consistent(csp, variable, value):
    """Say whether the value agrees with every assigned neighbor of the variable."""
    raise NotImplementedError
