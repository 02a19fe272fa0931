"""Takes any value that is no worse."""

from __future__ import annotations

from random import Random

from csp import CSP, Value, Variable
from solver import count_conflicts

MISTAKES = ["min_conflicts.any-no-worse"]


def least_conflicting_value(csp: CSP, variable: Variable, rng: Random) -> Value:
    now = count_conflicts(csp, variable, csp.assignment[variable])
    values = csp.initial_domain(variable)
    return rng.choice([a for a in values if count_conflicts(csp, variable, a) <= now])
