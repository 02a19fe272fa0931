"""Constraint satisfaction, from the definitions.

Notation: x, y are variables; a, b are values; D(x) is the current domain.
"""

from csp import CSP

EPSILON = 0.1  # probability of a uniformly random repair


def D(csp, x):
    return set(csp.domain(x))


def N(csp, x):
    return set(csp.neighbors(x))


def free(csp):
    return set(csp.variables) - set(csp.assignment)


def free_neighbors(csp, x):
    return {y for y in N(csp, x) if not csp.is_assigned(y)}


def opponents(csp, x, a):
    """The assigned neighbors that disagree with x = a."""
    s = csp.assignment
    return {y for y in N(csp, x) if y in s and not csp.allows(x, a, y, s[y])}


def supported(csp, x, a, y):
    """There exists b in D(y) compatible with x = a."""
    return any(csp.allows(x, a, y, b) for b in csp.domain(y))


def excluded(csp, x, a):
    """The pairs (y, b), y free, that x = a rules out."""
    return {(y, b) for y in free_neighbors(csp, x) for b in D(csp, y)
            if not csp.allows(x, a, y, b)}


def arcs_into(csp, x):
    return {(y, x) for y in N(csp, x)}


def nonempty(csp):
    return all(csp.domain(x) for x in csp.variables)


def argmin(S, f):
    """The set of all minimizers of f on S."""
    graph = {(s, f(s)) for s in S}
    m = min(t for _, t in graph)
    return {s for s, t in graph if t == m}


def is_complete(csp: CSP):
    return free(csp) == set()


def is_consistent(csp, variable, value):
    return opponents(csp, variable, value) == set()


def backtracking_search(csp):
    if is_complete(csp):
        return dict(csp.assignment)
    F = free(csp)
    x = min(F, key=lambda y: (-len(N(csp, y) - F), y))
    for a in sorted({a for a in D(csp, x) if is_consistent(csp, x, a)}):
        csp.assign(x, a)
        s = backtracking_search(csp)
        if s is not None:
            return s
        csp.unassign(x)
    return None


def revise(csp, xi, xj):
    U = {a for a in D(csp, xi) if not supported(csp, xi, a, xj)}
    for a in U:
        csp.prune(xi, a)
    return U != set()


def ac1(csp):
    # Domains form a decreasing chain of finite sets, so this terminates.
    while nonempty(csp):
        if not {(x, y) for x, y in csp.arcs() if revise(csp, x, y)}:
            return True
    return False


def ac3(csp, arcs=None):
    # Invariant: every inconsistent arc lies in W.
    W = set(csp.arcs() if arcs is None else arcs)
    while W:
        x, y = W.pop()
        if revise(csp, x, y):
            W |= arcs_into(csp, x) - {(y, x)}
        if not csp.domain(x):
            return False
    return True


def forward_check(csp, variable):
    for y, b in excluded(csp, variable, csp.assignment[variable]):
        csp.prune(y, b)
    return nonempty(csp)


def select_unassigned_variable(csp):
    M = argmin(free(csp), lambda x: len(D(csp, x)))
    return min(argmin(M, lambda x: -len(free_neighbors(csp, x))))


def order_domain_values(csp, variable):
    return sorted(D(csp, variable), key=lambda a: (len(excluded(csp, variable, a)), a))


def mac_search(csp):
    def extension():
        if is_complete(csp):
            return dict(csp.assignment)
        x = select_unassigned_variable(csp)
        for a in order_domain_values(csp, x):
            csp.begin_transaction()
            csp.assign(x, a)
            s = extension() if ac3(csp, arcs_into(csp, x)) else None
            csp.rollback()
            if s is not None:
                return s
        return None

    return extension() if ac3(csp) else None


def count_conflicts(csp, variable, value):
    return len(opponents(csp, variable, value))


def min_conflicts(csp, max_steps, rng):
    def sample(S):
        return rng.choice(sorted(S))

    def conflicted():
        return {x for x, a in csp.assignment.items() if count_conflicts(csp, x, a) > 0}

    def best(x):
        return argmin(csp.initial_domain(x), lambda a: count_conflicts(csp, x, a))

    for x in csp.variables:
        csp.assign(x, sample(best(x)))
    for _ in range(max_steps):
        C = conflicted()
        if not C:
            break
        x = sample(C)
        csp.assign(x, sample(csp.initial_domain(x) if rng.random() < EPSILON else best(x)))
    return None if conflicted() else dict(csp.assignment)
