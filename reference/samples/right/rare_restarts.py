"""Textbook min-conflicts that rescans all variables at each step, and restarts only 4 times."""

from __future__ import annotations

from random import Random

from csp import CSP, Assignment
from solver import is_consistent, least_conflicting_value, start_afresh


def min_conflicts(csp: CSP, max_steps: int, rng: Random) -> Assignment | None:
    for step in range(max_steps):
        if step % (max_steps // 5 + 1) == 0:
            start_afresh(csp, rng)
        conflicted = [v for v, a in csp.assignment.items() if not is_consistent(csp, v, a)]
        if not conflicted:
            return dict(csp.assignment)
        variable = rng.choice(conflicted)
        csp.assign(variable, least_conflicting_value(csp, variable, rng))
    return None
