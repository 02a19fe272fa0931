"""ac1 sweeps private tables. min_conflicts reloads a dict at each step, under a tabu list."""

from __future__ import annotations

from random import Random

from csp import CSP, Assignment
from solver import count_conflicts


def ac1(csp: CSP) -> bool:
    allowed = {
        (x, y): {(a, b) for a in csp.domain(x) for b in csp.domain(y) if csp.allows(x, a, y, b)}
        for x, y in csp.arcs()
    }
    left, before = {v: set(csp.domain(v)) for v in csp.variables}, None
    while left != before:
        before = dict(left)
        for (x, y), pairs in allowed.items():
            left[x] = {a for a, b in pairs if a in left[x] and b in left[y]}
    for v, values in left.items():
        csp.set_domain(v, values)
    return all(left.values())


def min_conflicts(csp: CSP, max_steps: int, rng: Random) -> Assignment | None:
    current = {v: rng.choice(csp.initial_domain(v)) for v in csp.variables}
    barred_until = {}
    for step in range(max_steps + 1):
        for v in current:
            csp.unassign(v)
        for v, a in current.items():
            csp.assign(v, a)
        conflicted = [v for v, a in current.items() if count_conflicts(csp, v, a)]
        if not conflicted:
            return current
        v = rng.choice(conflicted)
        barred_until[v, current[v]] = step + 5
        others = [a for a in csp.initial_domain(v) if a != current[v]] or [current[v]]
        free = [a for a in others if barred_until.get((v, a), -1) < step] or others
        current[v] = min(free, key=lambda a: (count_conflicts(csp, v, a), rng.random()))
    return None
