"""Never makes more than 500 repairs, whatever it is allowed."""

from __future__ import annotations

from random import Random

from csp import CSP, Assignment
from solver import least_conflicting_value, move, start_afresh

MISTAKES = ["min_conflicts.gives-up-early"]


def min_conflicts(csp: CSP, max_steps: int, rng: Random) -> Assignment | None:
    conflicted = start_afresh(csp, rng)
    for _ in range(min(max_steps, 500)):
        if not conflicted:
            break
        variable = rng.choice(sorted(conflicted))
        if rng.random() < 0.2:
            value = rng.choice(csp.initial_domain(variable))
        else:
            value = least_conflicting_value(csp, variable, rng)
        move(csp, variable, value, conflicted)
    return None if conflicted else dict(csp.assignment)
