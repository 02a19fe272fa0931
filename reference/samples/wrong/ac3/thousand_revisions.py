"""Stops after 1,000 revisions."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterable

from csp import CSP, Arc
from solver import revise


def ac3(csp: CSP, arcs: Iterable[Arc] | None = None) -> bool:
    queue = deque(csp.arcs() if arcs is None else arcs)
    waiting = set(queue)
    for _ in range(1000):
        if not queue:
            break
        xi, xj = arc = queue.popleft()
        waiting.discard(arc)
        if revise(csp, xi, xj):
            if not csp.domain(xi):
                return False
            for xk in csp.neighbors(xi):
                if xk != xj and (xk, xi) not in waiting:
                    waiting.add((xk, xi))
                    queue.append((xk, xi))
    return True
