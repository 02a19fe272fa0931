"""Adds (xi, xk) for (xk, xi) to a set, whose order no model can foresee."""

from __future__ import annotations

from collections.abc import Iterable

from csp import CSP, Arc
from solver import revise

MISTAKES = ["ac3.requeues-wrong-direction"]


def ac3(csp: CSP, arcs: Iterable[Arc] | None = None) -> bool:
    todo = set(csp.arcs() if arcs is None else arcs)
    while todo:
        tail, head = todo.pop()
        if not revise(csp, tail, head):
            continue
        if len(csp.domain(tail)) == 0:
            return False
        todo.update((tail, other) for other in csp.neighbors(tail) if other != head)
    return True
