def ac3(csp, arcs=None):
    """Reach arc consistency from these arcs, or from all. Return False if a domain empties."""
    raise NotImplementedError


def revise(csp, xi, xj):
    """Remove the values of xi that have no support in xj. Say whether any went."""
    raise NotImplementedError
