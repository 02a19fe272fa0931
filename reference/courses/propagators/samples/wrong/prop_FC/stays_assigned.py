"""Returns from a dead end with the value that it tried still assigned."""

MISTAKES = ["prop_FC.leaves-a-value-assigned"]


def prop_FC(csp, newVar=None):
    pruned = []
    todo = csp.get_cons_with_var(newVar) if newVar else csp.get_all_cons()
    for con in todo:
        if con.get_n_unasgn() == 1:
            last = con.get_unasgn_vars()[0]
            for d in last.cur_domain():
                last.assign(d)
                row = [v.get_assigned_value() for v in con.get_scope()]
                if not con.check(row):
                    last.prune_value(d)
                    pruned.append((last, d))
                if not any(last.curdom):
                    return False, pruned
                last.unassign()
    return True, pruned
