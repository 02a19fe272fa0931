"""Returns the domain as it is."""

from __future__ import annotations

from csp import CSP, Value, Variable

MISTAKES = ["order_domain_values.no-ordering"]


def order_domain_values(csp: CSP, variable: Variable) -> list[Value]:
    return list(csp.domain(variable))
