"""Always takes the first of the best values."""

from __future__ import annotations

from random import Random

from csp import CSP, Assignment
from solver import count_conflicts, move, start_afresh

MISTAKES = ["min_conflicts.stuck"]


def min_conflicts(csp: CSP, max_steps: int, rng: Random) -> Assignment | None:
    conflicted = start_afresh(csp, rng)
    for _ in range(max_steps):
        if not conflicted:
            break
        variable = rng.choice(sorted(conflicted))
        move(
            csp,
            variable,
            min(csp.initial_domain(variable), key=lambda a: count_conflicts(csp, variable, a)),
            conflicted,
        )
    return None if conflicted else dict(csp.assignment)
