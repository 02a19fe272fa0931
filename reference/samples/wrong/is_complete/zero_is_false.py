"""Tests the values for truth."""

from __future__ import annotations

from csp import CSP

MISTAKES = ["is_complete.zero-is-false"]


def is_complete(csp: CSP) -> bool:
    return all(csp.assignment.get(v) for v in csp.variables)
