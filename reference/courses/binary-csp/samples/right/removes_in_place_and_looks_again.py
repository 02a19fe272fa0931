"""Skips values as it removes them, and makes up for it by revising the same arc again."""

FILE = "p4_ac3.py"


def ac3(csp, arcs=None):
    waiting = set(csp.constraints.arcs() if arcs is None else arcs)
    while waiting:
        xi, xj = waiting.pop()
        if revise(csp, xi, xj):
            waiting.update(csp.constraints[xi].arcs())
    return all(variable.domain for variable in csp.variables)


def revise(csp, xi, xj):
    before = len(xi.domain)
    for a in xi.domain:
        if not any(all(c.relation(a, b) for c in csp.constraints[xi, xj]) for b in xj.domain):
            xi.domain.remove(a)
    return len(xi.domain) < before
