"""Remembers the answers of allows for the length of one call, and never calls revise."""

from __future__ import annotations

import functools
from collections import UserDict
from collections.abc import Callable, Iterable

from csp import CSP, Arc, Assignment, Value, Variable
from solver import (
    is_complete,
    order_domain_values,
    select_unassigned_variable,
    unassigned_neighbors,
)

Allows = Callable[[Variable, Value, Variable, Value], bool]


def memoized(csp: CSP) -> Allows:
    return functools.lru_cache(maxsize=200_000)(csp.allows)


def filter_domain(csp: CSP, allows: Allows, x: Variable, y: Variable) -> bool:
    mine, theirs = csp.domain(x), csp.domain(y)
    for a in mine:
        if not any(allows(x, a, y, b) for b in theirs):
            csp.prune(x, a)
    return len(csp.domain(x)) != len(mine)


def fixpoint(csp: CSP, allows: Allows, arcs: Iterable[Arc]) -> bool:
    work = dict.fromkeys(arcs)
    while work:
        (x, y), _ = work.popitem()
        if filter_domain(csp, allows, x, y):
            if not csp.domain(x):
                return False
            work.update({(z, x): None for z in csp.neighbors(x) if z != y})
    return True


def ac1(csp: CSP) -> bool:
    allows = memoized(csp)
    while any([filter_domain(csp, allows, x, y) for x, y in csp.arcs()]):
        if not all(csp.domain(v) for v in csp.variables):
            return False
    return True


def ac3(csp: CSP, arcs: Iterable[Arc] | None = None) -> bool:
    return fixpoint(csp, memoized(csp), csp.arcs() if arcs is None else arcs)


def mac_search(csp: CSP) -> Assignment | None:
    allows = memoized(csp)

    def extend() -> bool:
        if is_complete(csp):
            return True
        x = select_unassigned_variable(csp)
        for a in order_domain_values(csp, x):
            csp.begin_transaction()
            csp.assign(x, a)
            if fixpoint(csp, allows, [(y, x) for y in unassigned_neighbors(csp, x)]) and extend():
                return True
            csp.rollback()
        return False

    return UserDict(csp.assignment) if fixpoint(csp, allows, csp.arcs()) and extend() else None
