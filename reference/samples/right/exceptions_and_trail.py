"""Exceptions for success and wipe-outs, a trail of pruned values, and restarts by rollback."""

from __future__ import annotations

import contextlib
from collections import deque
from collections.abc import Iterable
from random import Random

from csp import CSP, Arc, Assignment, Value, Variable
from solver import (
    is_complete,
    least_conflicting_value,
    move,
    order_domain_values,
    select_unassigned_variable,
    start_afresh,
    unassigned_neighbors,
)


class Solved(Exception):
    """Carries a solution out of the recursion."""


class WipeOut(Exception):
    """A domain is empty."""


def propagate(csp: CSP, arcs: Iterable[Arc], trail: list[tuple[Variable, Value]]) -> None:
    queue = deque(arcs)
    while queue:
        x, y = queue.popleft()
        mark = len(trail)
        for a in csp.domain(x):
            if not any(csp.allows(x, a, y, b) for b in csp.domain(y)):
                csp.prune(x, a)
                trail.append((x, a))
        if not csp.domain(x):
            raise WipeOut
        if len(trail) > mark:
            queue.extend((z, x) for z in csp.neighbors(x) if z != y)


def ac3(csp: CSP, arcs: Iterable[Arc] | None = None) -> bool:
    try:
        propagate(csp, csp.arcs() if arcs is None else arcs, [])
    except WipeOut:
        return False
    return True


def explore(csp: CSP) -> None:
    if is_complete(csp):
        raise Solved(dict(csp.assignment))
    x = select_unassigned_variable(csp)
    for a in order_domain_values(csp, x):
        trail = []
        csp.assign(x, a)
        with contextlib.suppress(WipeOut):
            propagate(csp, [(y, x) for y in unassigned_neighbors(csp, x)], trail)
            explore(csp)
        for y, b in reversed(trail):
            csp.set_domain(y, (*csp.domain(y), b))
        csp.unassign(x)


def mac_search(csp: CSP) -> Assignment | None:
    try:
        if ac3(csp):
            explore(csp)
    except Solved as success:
        return success.args[0]
    return None


def min_conflicts(csp: CSP, max_steps: int, rng: Random) -> Assignment | None:
    period = max(100, 20 * len(csp.variables))
    for used in range(0, max(max_steps, 1), period):
        csp.begin_transaction()
        try:
            conflicted = start_afresh(csp, rng)
            for _ in range(min(period, max_steps - used)):
                if not conflicted:
                    break
                x = rng.choice(sorted(conflicted))
                move(csp, x, least_conflicting_value(csp, x, rng), conflicted)
            if not conflicted:
                return dict(csp.assignment)
        finally:
            csp.rollback()
    return None
