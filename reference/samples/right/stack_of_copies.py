"""A frontier of copied problems: all the children of a node are made before any is explored."""

from __future__ import annotations

import copy
from collections.abc import Iterable

from csp import CSP, Assignment, Value, Variable
from solver import (
    ac3,
    is_complete,
    is_consistent,
    order_domain_values,
    select_unassigned_variable,
    unassigned_neighbors,
)


def children(node: CSP, variable: Variable, values: Iterable[Value]) -> list[CSP]:
    """One copy for each value, the first value last so that it is popped first."""
    made = []
    for value in reversed(list(values)):
        twin = copy.deepcopy(node)
        twin.assign(variable, value)
        made.append(twin)
    return made


def backtracking_search(csp: CSP) -> Assignment | None:
    frontier = [csp]
    while frontier:
        node = frontier.pop()
        if is_complete(node):
            return node.assignment
        variable = node.variables[len(node.assignment)]
        legal = [a for a in node.domain(variable) if is_consistent(node, variable, a)]
        frontier += children(node, variable, legal)
    return None


def mac_search(csp: CSP) -> Assignment | None:
    frontier = [(csp, csp.arcs())]
    while frontier:
        node, arcs = frontier.pop()
        if not ac3(node, arcs):
            continue
        if is_complete(node):
            return node.assignment
        variable = select_unassigned_variable(node)
        for twin in children(node, variable, order_domain_values(node, variable)):
            frontier.append((twin, [(y, variable) for y in unassigned_neighbors(twin, variable)]))
    return None
