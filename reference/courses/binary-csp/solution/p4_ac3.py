from collections import deque


def ac3(csp, arcs=None):
    """Reach arc consistency from these arcs, or from all. Return False if a domain empties."""
    waiting = deque(csp.constraints.arcs() if arcs is None else arcs)
    while waiting:
        xi, xj = waiting.popleft()
        if revise(csp, xi, xj):
            if not xi.domain:
                return False
            # A value that went may have been the only support of a neighbor's value.
            for constraint in csp.constraints[xi]:
                if constraint.var2 is not xj:
                    waiting.append((constraint.var2, xi))
    return True


def revise(csp, xi, xj):
    """Remove the values of xi that have no support in xj. Say whether any went."""
    between = csp.constraints[xi, xj]  # there may be two, and a support must satisfy both
    kept = [
        a for a in xi.domain if any(all(c.is_satisfied(a, b) for c in between) for b in xj.domain)
    ]
    revised = len(kept) < len(xi.domain)
    xi.domain = kept
    return revised
