"""Pushes (xi, xk) for (xk, xi), which on a stack ends like pushing nothing."""

from __future__ import annotations

from collections.abc import Iterable

from csp import CSP, Arc
from solver import revise

MISTAKES = ["ac3.requeues-wrong-direction"]


def ac3(csp: CSP, arcs: Iterable[Arc] | None = None) -> bool:
    todo = csp.arcs() if arcs is None else list(arcs)
    while todo:
        tail, head = todo.pop()
        if not revise(csp, tail, head):
            continue
        if len(csp.domain(tail)) == 0:
            return False
        todo.extend((tail, other) for other in csp.neighbors(tail) if (tail, other) not in todo)
    return True
