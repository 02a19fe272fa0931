"""Takes the largest domain."""

MISTAKES = ["ord_mrv.most-values"]


def ord_mrv(csp):
    return max(csp.get_all_unasgn_vars(), key=lambda var: var.cur_domain_size())
