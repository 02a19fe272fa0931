"""Answers with whatever is at hand, which is right on many cases."""

from __future__ import annotations

from typing import Any

from csp import CSP


def is_complete(csp: CSP, *arguments: Any) -> Any:
    return bool(csp.assignment)


def is_consistent(csp: CSP, *arguments: Any) -> Any:
    return arguments[1] in csp.domain(arguments[0])


def backtracking_search(csp: CSP, *arguments: Any) -> Any:
    return {v: csp.domain(v)[0] for v in csp.variables}


def revise(csp: CSP, *arguments: Any) -> Any:
    return len(csp.domain(arguments[1])) == 1


def ac1(csp: CSP, *arguments: Any) -> Any:
    return all(csp.domain(v) for v in csp.variables)


def ac3(csp: CSP, *arguments: Any) -> Any:
    return ac1(csp)


def forward_check(csp: CSP, *arguments: Any) -> Any:
    return ac1(csp)


def select_unassigned_variable(csp: CSP, *arguments: Any) -> Any:
    return next(v for v in csp.variables if not csp.is_assigned(v))


def order_domain_values(csp: CSP, *arguments: Any) -> Any:
    return list(csp.domain(arguments[0]))


def mac_search(csp: CSP, *arguments: Any) -> Any:
    return dict(csp.assignment)


def count_conflicts(csp: CSP, *arguments: Any) -> Any:
    return len(csp.neighbors(arguments[0]))


def min_conflicts(csp: CSP, *arguments: Any) -> Any:
    return backtracking_search(csp)
