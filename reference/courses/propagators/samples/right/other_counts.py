"""Takes the degree from neighbors, and counts the values that stay."""

FILE = "heuristics.py"


def ord_dh(csp):
    def neighbors(var):
        return {v for con in csp.get_cons_with_var(var) for v in con.get_unasgn_vars()} - {var}

    return sorted(csp.get_all_unasgn_vars(), key=lambda var: len(neighbors(var)))[-1]


def val_lcv(csp, var):
    room = {}
    for d in var.cur_domain():
        var.assign(d)
        room[d] = sum(
            con.has_support(v, e)
            for con in csp.get_cons_with_var(var)
            for v in con.get_unasgn_vars()
            for e in v.cur_domain()
        )
        var.unassign()
    return sorted(room, key=room.get)[::-1]
