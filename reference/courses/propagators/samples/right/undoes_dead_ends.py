"""Restores what it pruned at a dead end, and breaks ties at random."""

import random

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
                for var, d in pruned:
                    var.unprune_value(d)
                return False, []
    return True, pruned


def ord_mrv(csp):
    waiting = csp.get_all_unasgn_vars()
    random.shuffle(waiting)
    return sorted(waiting, key=lambda var: var.cur_domain_size())[0]
