"""Only forward checks."""

MISTAKES = ["prop_GAC.only-forward-checks"]


def prop_GAC(csp, newVar=None):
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
