"""Starts over after each change."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterable

from csp import CSP, Arc
from solver import revise

MISTAKES = ["ac3.sweeps"]


def ac3(csp: CSP, arcs: Iterable[Arc] | None = None) -> bool:
    queue = deque(csp.arcs() if arcs is None else arcs)
    waiting = set(queue)
    while queue:
        xi, xj = arc = queue.popleft()
        waiting.discard(arc)
        if revise(csp, xi, xj):
            if not csp.domain(xi):
                return False
            queue.extend(arc for arc in csp.arcs() if arc not in waiting)
            waiting.update(queue)
    return True
