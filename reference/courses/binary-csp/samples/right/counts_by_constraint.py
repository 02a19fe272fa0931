"""Counts all constraints for the degree, and for LCV what each constraint leaves."""

FILE = "p5_ordering.py"


def select_unassigned_variable(csp):
    best, fewest, most = None, 100, -1
    for variable in csp.variables:
        size, degree = len(variable.domain), len(csp.constraints[variable])
        if size != 1 and (size < fewest or (size == fewest and degree >= most)):
            best, fewest, most = variable, size, degree
    return best


def order_domain_values(csp, variable):
    def left(a):
        return sum(c.is_satisfied(a, b) for c in csp.constraints[variable] for b in c.var2.domain)

    return sorted(variable.domain, key=left)[::-1]
