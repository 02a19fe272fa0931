"""Tries values by assigning them, and with None checks the unary constraints only."""

FILE = "propagators.py"


def can_be_completed(con):
    if con.get_n_unasgn() == 0:
        return con.check([v.get_assigned_value() for v in con.get_scope()])
    var = con.get_unasgn_vars()[0]
    return any(works(con, var, d) for d in var.cur_domain())


def works(con, var, d):
    var.assign(d)
    found = can_be_completed(con)
    var.unassign()
    return found


def prop_FC(csp, newVar=None):
    if newVar is None:
        todo = [con for con in csp.get_all_cons() if len(con.get_scope()) == 1]
    else:
        todo = csp.get_cons_with_var(newVar)
    pruned = []
    for con in todo:
        if con.get_n_unasgn() == 0 and not can_be_completed(con):
            return False, pruned
        if con.get_n_unasgn() == 1:
            var = con.get_unasgn_vars()[0]
            for d in var.cur_domain():
                if not works(con, var, d):
                    var.prune_value(d)
                    pruned.append((var, d))
                if True not in var.curdom:
                    return False, pruned
    return True, pruned


def prop_GAC(csp, newVar=None):
    todo = csp.get_all_cons() if newVar is None else csp.get_cons_with_var(newVar)
    pruned = []
    for con in todo:
        for var in con.get_unasgn_vars():
            for d in var.cur_domain():
                if not works(con, var, d):
                    var.prune_value(d)
                    pruned.append((var, d))
                    todo += csp.get_cons_with_var(var)
            if not var.cur_domain():
                return False, pruned
    return True, pruned
