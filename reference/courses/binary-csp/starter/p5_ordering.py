def select_unassigned_variable(csp):
    """Return the unassigned variable with the fewest values, and then the most constraints."""
    raise NotImplementedError


def order_domain_values(csp, variable):
    """Return the values left, the one that rules out the fewest values of neighbors first."""
    raise NotImplementedError
