"""Never queues a constraint a second time."""

MISTAKES = ["prop_GAC.each-constraint-once"]


def prop_GAC(csp, newVar=None):
    pruned = []
    todo = csp.get_cons_with_var(newVar) if newVar else list(csp.get_all_cons())
    seen = set(todo)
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
                        if other not in seen:
                            seen.add(other)
                            todo.append(other)
    return True, pruned
