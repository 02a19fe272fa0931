"""Takes twice as many steps as it may."""

from __future__ import annotations

from random import Random

from csp import CSP, Assignment
from solver import PATIENCE, RANDOM_MOVE_CHANCE, least_conflicting_value, move, start_afresh

MISTAKES = ["min_conflicts.overruns"]


def min_conflicts(csp: CSP, max_steps: int, rng: Random) -> Assignment | None:
    conflicted = start_afresh(csp, rng)
    best, stalled = len(conflicted), 0
    for _ in range(2 * max_steps):
        if not conflicted:
            break
        variable = rng.choice(sorted(conflicted))
        if rng.random() < RANDOM_MOVE_CHANCE:
            value = rng.choice(csp.initial_domain(variable))
        else:
            value = least_conflicting_value(csp, variable, rng)
        move(csp, variable, value, conflicted)
        stalled = 0 if len(conflicted) < best else stalled + 1
        best = min(best, len(conflicted))
        if stalled > PATIENCE * len(csp.variables):
            conflicted = start_afresh(csp, rng)
            best, stalled = len(conflicted), 0
    return None if conflicted else dict(csp.assignment)
