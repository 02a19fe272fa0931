"""Chooses among all variables."""

MISTAKES = ["ord_mrv.includes-assigned"]


def ord_mrv(csp):
    return min(csp.get_all_vars(), key=lambda var: var.cur_domain_size())
