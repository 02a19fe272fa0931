"""Settles a tie only for a degree above 0, so variables without neighbors give None."""

from __future__ import annotations

from csp import CSP, Variable


def select_unassigned_variable(csp: CSP) -> Variable | None:
    by_size: dict[int, list[Variable]] = {}
    for v in csp.variables:
        if v not in csp.assignment:
            by_size.setdefault(len(csp.domain(v)), []).append(v)
    smallest = by_size[min(by_size)]
    choice = smallest[0] if len(smallest) == 1 else None
    highest = 0
    for v in smallest:
        if len(csp.neighbors(v)) > highest:
            choice, highest = v, len(csp.neighbors(v))
    return choice
