"""Prunes assigned variables at a dead end, and uses up the CSP's own list as its queue."""

FILE = "propagators.py"


def prop_FC(csp, newVar=None):
    pruned = []
    todo = csp.get_cons_with_var(newVar) if newVar else csp.get_all_cons()
    for con in todo:
        if con.get_n_unasgn() == 1:
            last = con.get_unasgn_vars()[0]
            for d in last.cur_domain():
                row = [d if v is last else v.get_assigned_value() for v in con.get_scope()]
                if not con.check(row):
                    last.prune_value(d)
                    pruned.append((last, d))
            if last.cur_domain_size() == 0:
                return False, pruned
    return True, pruned


def prop_GAC(csp, newVar=None):
    pruned = []
    todo = csp.get_cons_with_var(newVar) if newVar else csp.get_all_cons()
    while todo:
        con = todo.pop(0)
        for var in con.get_scope():
            for d in var.cur_domain():
                if not con.has_support(var, d):
                    var.prune_value(d)
                    pruned.append((var, d))
                    if var.cur_domain_size() == 0:
                        return False, pruned
                    for other in csp.get_cons_with_var(var):
                        if other not in todo:
                            todo.append(other)
    return True, pruned
