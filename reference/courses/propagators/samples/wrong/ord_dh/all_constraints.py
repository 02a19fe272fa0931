"""Counts the constraints with assigned variables too."""

MISTAKES = ["ord_dh.counts-assigned"]


def ord_dh(csp):
    return max(csp.get_all_unasgn_vars(), key=lambda var: len(csp.get_cons_with_var(var)))
