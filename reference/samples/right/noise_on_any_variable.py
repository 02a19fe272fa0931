"""Random moves on any variable, conflicted or not: 30% of steps, fewer on large problems."""

from __future__ import annotations

from random import Random
from types import MappingProxyType

from csp import CSP, Assignment, Value, Variable
from solver import least_conflicting_value, move, start_afresh


def is_consistent(csp: CSP, variable: Variable, value: Value) -> bool:
    for other in reversed(csp.neighbors(variable)):
        if csp.is_assigned(other) and not csp.allows(other, csp.assignment[other], variable, value):
            return False
    return True


def min_conflicts(csp: CSP, max_steps: int, rng: Random) -> Assignment | None:
    # On a large problem, 30% would break variables faster than the repairs can mend them.
    noise = 0.3 if len(csp.variables) <= 12 else 0.02
    conflicted = start_afresh(csp, rng)
    for _ in range(max_steps):
        if not conflicted:
            break
        if rng.random() < noise:
            variable = rng.choice(csp.variables)
            others = [a for a in csp.initial_domain(variable) if a != csp.assignment[variable]]
            value = rng.choice(others or csp.initial_domain(variable))
        else:
            variable = rng.choice(sorted(conflicted))
            value = least_conflicting_value(csp, variable, rng)
        move(csp, variable, value, conflicted)
    return None if conflicted else MappingProxyType(dict(csp.assignment))
