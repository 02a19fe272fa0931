"""Has its random start inside the loop, so every repair is thrown away."""

from __future__ import annotations

from random import Random

from csp import CSP, Assignment
from solver import least_conflicting_value, move, start_afresh

MISTAKES = ["min_conflicts.always-restarts"]


def min_conflicts(csp: CSP, max_steps: int, rng: Random) -> Assignment | None:
    for _ in range(max_steps):
        conflicted = start_afresh(csp, rng)
        if conflicted:
            variable = rng.choice(sorted(conflicted))
            move(csp, variable, least_conflicting_value(csp, variable, rng), conflicted)
        if not conflicted:
            return dict(csp.assignment)
    return None
