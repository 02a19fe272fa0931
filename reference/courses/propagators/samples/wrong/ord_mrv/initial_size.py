"""Counts the pruned values too."""

MISTAKES = ["ord_mrv.counts-pruned-values"]


def ord_mrv(csp):
    return min(csp.get_all_unasgn_vars(), key=lambda var: var.domain_size())
