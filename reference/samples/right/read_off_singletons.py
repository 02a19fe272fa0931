"""Never assigns a variable that has one value left: the solution is read off the domains."""

from __future__ import annotations

import heapq
from collections.abc import Iterable

from csp import CSP, Arc, Assignment
from solver import order_domain_values


def ac3(csp: CSP, arcs: Iterable[Arc] | None = None) -> bool:
    heap = [(len(csp.domain(y)), x, y) for x, y in set(csp.arcs() if arcs is None else arcs)]
    heapq.heapify(heap)
    queued = {(x, y) for _, x, y in heap}
    while heap:
        _, x, y = heapq.heappop(heap)
        queued.remove((x, y))
        lost = [a for a in csp.domain(x) if not any(csp.allows(x, a, y, b) for b in csp.domain(y))]
        if len(lost) == len(csp.domain(x)):
            return False  # a wipe-out is certain, so there is no need to prune
        for a in lost:
            csp.prune(x, a)
        for z in csp.neighbors(x) if lost else ():
            if (z, x) not in queued:
                queued.add((z, x))
                heapq.heappush(heap, (len(csp.domain(x)), z, x))
    return True


def branch(csp: CSP) -> Assignment | None:
    undecided = {v: None for v in csp.variables if len(csp.domain(v)) > 1}
    if not undecided:
        return {v: csp.domain(v)[0] for v in csp.variables}
    variable = min(undecided, key=lambda v: (len(csp.domain(v)), -len(csp.neighbors(v))))
    for value in order_domain_values(csp, variable):
        csp.begin_transaction()
        csp.assign(variable, value)
        arcs = [(y, variable) for y in csp.neighbors(variable) if y in undecided]
        solution = branch(csp) if ac3(csp, arcs) else None
        csp.rollback()
        if solution is not None:
            return solution
    return None


def mac_search(csp: CSP) -> Assignment | None:
    return branch(csp) if ac3(csp) else None
