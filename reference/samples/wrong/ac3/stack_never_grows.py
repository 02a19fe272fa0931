"""Empties its stack of arcs, and pushes none."""

from __future__ import annotations

from collections.abc import Iterable

from csp import CSP, Arc
from solver import revise

MISTAKES = ["ac3.never-requeues"]


def ac3(csp: CSP, arcs: Iterable[Arc] | None = None) -> bool:
    todo = csp.arcs() if arcs is None else list(arcs)
    while todo:
        tail, head = todo.pop()
        if not revise(csp, tail, head):
            continue
        if len(csp.domain(tail)) == 0:
            return False
    return True
