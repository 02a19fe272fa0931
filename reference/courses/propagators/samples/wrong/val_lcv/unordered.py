"""Returns the values as they come."""

MISTAKES = ["val_lcv.unordered"]


def val_lcv(csp, var):
    return var.cur_domain()
