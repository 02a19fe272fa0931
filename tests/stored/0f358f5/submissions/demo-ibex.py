def is_complete(csp):
    return all(map(csp.is_assigned, csp.variables))


def select_unassigned_variable(csp):
    free = [v for v in csp.variables if not csp.is_assigned(v)]
    return min(free, key=lambda v: len(csp.domain(v)))
