"""Compares the values, and does not ask the constraint."""

MISTAKES = ["ac3.assumes-not-equal"]


def revise(csp, xi, xj):
    revised = False
    for a in list(xi.domain):
        if not any(a != b for b in xj.domain):
            xi.domain.remove(a)
            revised = True
    return revised
