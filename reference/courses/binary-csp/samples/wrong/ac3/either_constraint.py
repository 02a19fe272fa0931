"""Is content if one of a pair's constraints holds."""

MISTAKES = ["ac3.one-of-two-constraints"]


def revise(csp, xi, xj):
    between, revised = csp.constraints[xi, xj], False
    for a in list(xi.domain):
        if not any(any(c.is_satisfied(a, b) for c in between) for b in xj.domain):
            xi.domain.remove(a)
            revised = True
    return revised
