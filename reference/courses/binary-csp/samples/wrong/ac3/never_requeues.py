"""Revises each arc once."""

MISTAKES = ["ac3.never-requeues"]


def ac3(csp, arcs=None):
    waiting = list(csp.constraints.arcs() if arcs is None else arcs)
    while waiting:
        xi, xj = waiting.pop(0)
        if revise(csp, xi, xj):
            if not xi.domain:
                return False
    return True
