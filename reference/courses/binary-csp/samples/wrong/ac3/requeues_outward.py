"""Re-queues the arcs that lead away from the change."""

MISTAKES = ["ac3.requeues-wrong-direction"]


def ac3(csp, arcs=None):
    waiting = list(csp.constraints.arcs() if arcs is None else arcs)
    while waiting:
        xi, xj = waiting.pop(0)
        if revise(csp, xi, xj):
            if not xi.domain:
                return False
            waiting += [(xi, c.var2) for c in csp.constraints[xi]]
    return True
