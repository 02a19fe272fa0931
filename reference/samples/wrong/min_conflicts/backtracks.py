"""Is no local search."""

from __future__ import annotations

from random import Random

from csp import CSP, Assignment
from solver import mac_search


def min_conflicts(csp: CSP, max_steps: int, rng: Random) -> Assignment | None:
    return mac_search(csp)
