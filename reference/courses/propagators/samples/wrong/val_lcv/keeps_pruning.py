"""Counts by pruning, and restores all but the last value's."""

MISTAKES = []


def val_lcv(csp, var):
    cost, pruned = {}, []
    for d in var.cur_domain():
        for v, e in pruned:
            v.unprune_value(e)
        var.assign(d)
        pruned = [
            (v, e)
            for con in csp.get_cons_with_var(var)
            for v in con.get_unasgn_vars()
            for e in v.cur_domain()
            if not con.has_support(v, e)
        ]
        for v, e in pruned:
            v.prune_value(e)
        cost[d] = len(pruned)
        var.unassign()
    return sorted(cost, key=cost.get)
