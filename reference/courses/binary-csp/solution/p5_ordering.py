def select_unassigned_variable(csp):
    """Return the unassigned variable with the fewest values, and then the most constraints."""

    def rank(variable):
        degree = sum(not c.var2.is_assigned() for c in csp.constraints[variable])
        return len(variable.domain), -degree

    unassigned = [variable for variable in csp.variables if not variable.is_assigned()]
    return min(unassigned, key=rank, default=None)


def order_domain_values(csp, variable):
    """Return the values left, the one that rules out the fewest values of neighbors first."""
    constraints = csp.constraints[variable]

    def ruled_out(a):
        # A set, since two constraints on one pair may rule out the same value.
        lost = {(c.var2, b) for c in constraints for b in c.var2.domain if not c.is_satisfied(a, b)}
        return len(lost)

    return sorted(variable.domain, key=ruled_out)
