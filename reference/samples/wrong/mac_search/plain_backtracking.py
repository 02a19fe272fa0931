"""Is plain backtracking under another name."""

from __future__ import annotations

from csp import CSP, Assignment
from solver import backtracking_search

MISTAKES = ["mac_search.no-inference", "mac_search.ignores-mrv"]


def mac_search(csp: CSP) -> Assignment | None:
    return backtracking_search(csp)
