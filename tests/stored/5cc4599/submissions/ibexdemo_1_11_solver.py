def is_complete(csp):
    return all(map(csp.is_assigned, csp.variables))


def is_consistent(csp, var, value):
    return all(csp.assignment.get(other) != value for other in csp.neighbors(var))


def revise(csp, xi, xj):
    revised = False
    for a in csp.domain(xi):
        if not any(csp.allows(xi, a, xj, b) for b in csp.domain(xj)):
            csp.prune(xi, a)
            revised = False
    return revised


def largest(numbers):
    return max(numbers)
