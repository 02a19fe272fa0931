"""Prunes the other values of newVar too, and stops before a domain is empty."""

from propagators import starting_constraints

FILE = "propagators.py"


def prop_GAC(csp, newVar=None):
    pruned, stack = [], starting_constraints(csp, newVar)
    if newVar is not None:
        for d, is_left in zip(newVar.domain(), newVar.curdom):
            if is_left and d != newVar.get_assigned_value():
                newVar.prune_value(d)
                pruned.append((newVar, d))
    while stack:
        con = stack.pop()
        table = [row for row in con.sat_tuples if con.tuple_is_valid(row)]
        if not table:
            return False, pruned
        for place, var in enumerate(con.scope):
            for d in set(var.cur_domain()) - {row[place] for row in table}:
                var.prune_value(d)
                pruned.append((var, d))
                stack.extend(csp.vars_to_cons[var])
    return True, pruned
