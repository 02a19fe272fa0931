"""Returns True when a domain is empty."""

MISTAKES = ["prop_GAC.misses-wipe-out"]


def prop_GAC(csp, newVar=None):
    pruned = []
    todo = csp.get_cons_with_var(newVar) if newVar else list(csp.get_all_cons())
    while todo:
        con = todo.pop(0)
        for var in con.get_scope():
            for d in var.cur_domain():
                if not con.has_support(var, d):
                    var.prune_value(d)
                    pruned.append((var, d))
                    if var.cur_domain_size() == 0:
                        return True, pruned
                    for other in csp.get_cons_with_var(var):
                        if other not in todo:
                            todo.append(other)
    return True, pruned
