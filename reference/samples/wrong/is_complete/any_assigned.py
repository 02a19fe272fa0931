"""Says any where it means all."""

from __future__ import annotations

from csp import CSP


def is_complete(csp: CSP) -> bool:
    return any(csp.is_assigned(v) for v in csp.variables)
