"""Removes from the list that it loops over."""

MISTAKES = ["ac3.skips-after-removal"]


def revise(csp, xi, xj):
    between, revised = csp.constraints[xi, xj], False
    for a in xi.domain:
        if not any(all(c.is_satisfied(a, b) for c in between) for b in xj.domain):
            xi.domain.remove(a)
            revised = True
    return revised
