"""Counts the neighbors that have the same value."""

MISTAKES = ["order_domain_values.assumes-not-equal"]


def order_domain_values(csp, variable):
    constraints = csp.constraints[variable]
    return sorted(variable.domain, key=lambda a: sum(a in c.var2.domain for c in constraints))
