"""Looks at each arc once."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterable

from csp import CSP, Arc
from solver import revise

MISTAKES = ["ac3.never-requeues"]


def ac3(csp: CSP, arcs: Iterable[Arc] | None = None) -> bool:
    queue = deque(csp.arcs() if arcs is None else arcs)
    waiting = set(queue)
    while queue:
        xi, xj = arc = queue.popleft()
        waiting.discard(arc)
        if revise(csp, xi, xj):
            if not csp.domain(xi):
                return False
    return True
