"""Removes from the list that it loops over."""

from __future__ import annotations

from csp import CSP, Variable

MISTAKES = ["revise.skips-after-removal"]


def revise(csp: CSP, xi: Variable, xj: Variable) -> bool:
    values = list(csp.domain(xi))
    for a in values:
        if not any(csp.allows(xi, a, xj, b) for b in csp.domain(xj)):
            values.remove(a)
    revised = len(values) < len(csp.domain(xi))
    csp.set_domain(xi, values)
    return revised
