"""Loops over the assignment, which holds only what is assigned."""

from __future__ import annotations

from csp import CSP

MISTAKES = ["is_complete.always-yes"]


def is_complete(csp: CSP) -> bool:
    return all(csp.is_assigned(v) for v in csp.assignment)
