"""Returns the name of the variable."""

MISTAKES = []


def ord_mrv(csp):
    return min(csp.get_all_unasgn_vars(), key=lambda var: var.cur_domain_size()).name
