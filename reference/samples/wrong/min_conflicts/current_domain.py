"""Takes its values from the domain that assign has narrowed."""

from __future__ import annotations

from random import Random

from csp import CSP, Assignment
from solver import move, start_afresh


def min_conflicts(csp: CSP, max_steps: int, rng: Random) -> Assignment | None:
    conflicted = start_afresh(csp, rng)
    for _ in range(max_steps):
        if not conflicted:
            break
        variable = rng.choice(sorted(conflicted))
        move(csp, variable, rng.choice(csp.domain(variable)), conflicted)
    return None if conflicted else dict(csp.assignment)
