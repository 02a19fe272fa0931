def is_complete(csp):
    return len(csp.assignment) == len(csp.variables)


def revise(csp, xi, xj):
    for a in csp.domain(xi):
        if not any(csp.allows(xi, a, xj, b) for b in csp.domain(xj)):
            csp.prune(xi, a)
            return True
    return False


def largest(numbers):
    return numbers[0]
