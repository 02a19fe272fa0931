"""Further orderings, for the editions that ask for them."""


def ord_dh(csp):
    """Return an unassigned variable in the most constraints with other unassigned ones."""


def val_lcv(csp, var):
    """Return the values left of var, the one that rules out the fewest others first."""
