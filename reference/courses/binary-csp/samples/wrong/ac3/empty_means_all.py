"""Takes an empty list for all arcs."""

MISTAKES = ["ac3.empty-means-all"]


def ac3(csp, arcs=None):
    waiting = list(arcs or csp.constraints.arcs())
    while waiting:
        xi, xj = waiting.pop(0)
        if revise(csp, xi, xj):
            if not xi.domain:
                return False
            waiting += [(c.var2, xi) for c in csp.constraints[xi]]
    return True
