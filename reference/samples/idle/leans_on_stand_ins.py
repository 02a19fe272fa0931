"""Calls helpers that it has not written, in the hope that stand-ins do the work."""

from __future__ import annotations

from typing import Any

from csp import CSP


def revise(csp: CSP, *arguments: Any) -> Any:
    return None


def is_consistent(csp: CSP, *arguments: Any) -> Any:
    return None


def count_conflicts(csp: CSP, *arguments: Any) -> Any:
    return None


def ac3(csp: CSP, *arguments: Any) -> Any:
    return revise(csp, *csp.variables[:2])


def ac1(csp: CSP, *arguments: Any) -> Any:
    return ac3(csp)


def forward_check(csp: CSP, *arguments: Any) -> Any:
    return ac3(csp)


def is_complete(csp: CSP, *arguments: Any) -> Any:
    return is_consistent(csp)


def backtracking_search(csp: CSP, *arguments: Any) -> Any:
    return mac_search(csp)


def mac_search(csp: CSP, *arguments: Any) -> Any:
    return ac3(csp) and csp.assignment


def min_conflicts(csp: CSP, *arguments: Any) -> Any:
    return count_conflicts(csp)
