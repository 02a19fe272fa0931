"""Is AC-3 under another name."""

from __future__ import annotations

from csp import CSP
from solver import ac3

MISTAKES = ["ac1.is-ac3"]


def ac1(csp: CSP) -> bool:
    return ac3(csp)
