"""Takes a domain of at most one value for an assignment."""

from __future__ import annotations

from csp import CSP

MISTAKES = ["is_complete.one-value-left"]


def is_complete(csp: CSP) -> bool:
    return all(len(csp.domain(v)) <= 1 for v in csp.variables)
