"""Looks for an empty domain only when all is done, and keeps its queue in a set."""

from propagators import prune_unsupported, starting_constraints

FILE = "propagators.py"


def prop_FC(csp, newVar=None):
    pruned = []
    for con in starting_constraints(csp, newVar):
        if con.get_n_unasgn() == 1:
            pruned += prune_unsupported(con, con.get_unasgn_vars()[0])
    return all(var.cur_domain() for var in csp.get_all_vars()), pruned


def prop_GAC(csp, newVar=None):
    pruned, todo = set(), set(starting_constraints(csp, newVar))
    while todo:
        con = todo.pop()
        for var in con.get_unasgn_vars():
            if removed := prune_unsupported(con, var):
                pruned.update(removed)
                todo |= set(csp.get_cons_with_var(var)) - {con}
    return [all(var.cur_domain() for var in csp.get_all_vars()), list(pruned)]


def ord_mrv(csp):
    best = None
    for var in csp.vars:
        if not var.is_assigned() and (not best or len(var.cur_domain()) <= len(best.cur_domain())):
            best = var
    return best
