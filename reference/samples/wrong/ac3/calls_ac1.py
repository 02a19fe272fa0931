"""Is AC-1 under another name."""

from __future__ import annotations

from collections.abc import Iterable

from csp import CSP, Arc
from solver import ac1

MISTAKES = ["ac3.sweeps"]


def ac3(csp: CSP, arcs: Iterable[Arc] | None = None) -> bool:
    return arcs == [] or ac1(csp)
