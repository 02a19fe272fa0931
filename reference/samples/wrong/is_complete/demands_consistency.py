"""Also checks the constraints."""

from __future__ import annotations

from csp import CSP

MISTAKES = ["is_complete.demands-consistency"]


def is_complete(csp: CSP) -> bool:
    given = csp.assignment
    return len(given) == len(csp.variables) and all(
        csp.allows(x, given[x], y, given[y]) for x, y in csp.arcs()
    )
