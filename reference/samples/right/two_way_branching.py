"""Branches on x = a or x != a, choosing the variable afresh after each refutation."""

from __future__ import annotations

from collections.abc import Iterable

from csp import CSP, Arc, Assignment, Variable
from solver import is_complete, order_domain_values, revise, select_unassigned_variable


def spread(csp: CSP, changed: Iterable[Variable]) -> bool:
    """Restore arc consistency from a work list of the variables that have lost values."""
    pending = dict.fromkeys(changed)
    while pending:
        source = next(iter(pending))
        del pending[source]
        if not csp.domain(source):
            return False
        for target in csp.neighbors(source):
            if revise(csp, target, source):
                if not csp.domain(target):
                    return False
                pending[target] = None
    return True


def ac3(csp: CSP, arcs: Iterable[Arc] | None = None) -> bool:
    if arcs is None:
        return spread(csp, csp.variables)
    return spread(csp, [xi for xi, xj in arcs if revise(csp, xi, xj)])


def mac_search(csp: CSP) -> Assignment | None:
    decisions = []
    alive = ac3(csp)
    while True:
        if alive:
            if is_complete(csp):
                return dict(csp.assignment)
            variable = select_unassigned_variable(csp)
            value = order_domain_values(csp, variable)[0]
            decisions.append((variable, value))
            csp.begin_transaction()
            csp.assign(variable, value)
        elif decisions:
            variable, value = decisions.pop()
            csp.rollback()
            csp.prune(variable, value)
        else:
            return None
        alive = spread(csp, [variable])
