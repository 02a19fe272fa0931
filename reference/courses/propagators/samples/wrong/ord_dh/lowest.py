"""Takes the lowest degree."""

MISTAKES = ["ord_dh.lowest-degree"]


def ord_dh(csp):
    return min(csp.get_all_unasgn_vars(), key=lambda var: len(csp.get_cons_with_var(var)))
