"""Scores only the value that assign has left in the domain."""

from __future__ import annotations

from random import Random

from csp import CSP, Value, Variable
from solver import count_conflicts


def least_conflicting_value(csp: CSP, variable: Variable, rng: Random) -> Value:
    counts = {a: count_conflicts(csp, variable, a) for a in csp.domain(variable)}
    fewest = min(counts.values())
    return rng.choice([a for a, count in counts.items() if count == fewest])
