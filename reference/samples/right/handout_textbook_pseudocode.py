"""Written from the handout alone. Follows the textbook pseudocode closely."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterable
from random import Random

from csp import CSP, Arc, Assignment, Value, Variable


def is_complete(csp: CSP) -> bool:
    """Say whether every variable is assigned. Change nothing."""
    return len(csp.assignment) == len(csp.variables)


def is_consistent(csp: CSP, variable: Variable, value: Value) -> bool:
    """Say whether variable=value agrees with every assigned neighbor. Change nothing.

    The variable may be assigned already, to this value or to another.
    """
    return all(
        csp.allows(variable, value, n, csp.assignment[n])
        for n in csp.neighbors(variable)
        if csp.is_assigned(n)
    )


def backtracking_search(csp: CSP) -> Assignment | None:
    """Return a solution, or None if there is none, by plain depth-first backtracking.

    Make each choice with csp.assign, and never extend an inconsistent assignment.
    """
    if is_complete(csp):
        return dict(csp.assignment)
    var = next(v for v in csp.variables if not csp.is_assigned(v))
    for value in csp.domain(var):
        if is_consistent(csp, var, value):
            csp.assign(var, value)
            result = backtracking_search(csp)
            if result is not None:
                return result
            csp.unassign(var)
    return None


def revise(csp: CSP, xi: Variable, xj: Variable) -> bool:
    """Remove from xi exactly the values with no support in xj. Say whether any went."""
    revised = False
    for x in csp.domain(xi):
        if not any(csp.allows(xi, x, xj, y) for y in csp.domain(xj)):
            csp.prune(xi, x)
            revised = True
    return revised


def ac1(csp: CSP) -> bool:
    """Sweep all arcs until nothing changes. Return False if a domain empties, else True."""
    changed = True
    while changed:
        changed = False
        for xi, xj in csp.arcs():
            if revise(csp, xi, xj):
                if not csp.domain(xi):
                    return False
                changed = True
    return True


def ac3(csp: CSP, arcs: Iterable[Arc] | None = None) -> bool:
    """Reach arc consistency from a work list. Return False if a domain empties, else True.

    Start from `arcs`: None means all arcs, and [] means none.
    The arc (xi, xj) means: revise xi against xj.
    """
    queue: deque[Arc] = deque(csp.arcs() if arcs is None else arcs)
    while queue:
        xi, xj = queue.popleft()
        if revise(csp, xi, xj):
            if not csp.domain(xi):
                return False
            for xk in csp.neighbors(xi):
                if xk != xj:
                    queue.append((xk, xi))
    return True


def forward_check(csp: CSP, variable: Variable) -> bool:
    """Prune the unassigned neighbors of a variable just assigned, and no further.

    Return False if a domain empties, else True.
    """
    for n in csp.neighbors(variable):
        if not csp.is_assigned(n):
            revise(csp, n, variable)
            if not csp.domain(n):
                return False
    return True


def select_unassigned_variable(csp: CSP) -> Variable:
    """Return the unassigned variable with the fewest values left (MRV). Change nothing.

    Ties go to the highest degree.
    """

    def rank(v: Variable) -> tuple[int, int]:
        degree = sum(not csp.is_assigned(n) for n in csp.neighbors(v))
        return len(csp.domain(v)), -degree

    return min((v for v in csp.variables if not csp.is_assigned(v)), key=rank)


def order_domain_values(csp: CSP, variable: Variable) -> list[Value]:
    """Return the values left, least constraining first (LCV). Change nothing.

    A value's cost is how many values it rules out in the unassigned neighbors' domains.
    """

    def ruled_out(value: Value) -> int:
        return sum(
            not csp.allows(variable, value, n, b)
            for n in csp.neighbors(variable)
            if not csp.is_assigned(n)
            for b in csp.domain(n)
        )

    return sorted(csp.domain(variable), key=ruled_out)


def mac_search(csp: CSP) -> Assignment | None:
    """Return a solution, or None if there is none, by backtracking with MRV and LCV.

    Make each choice with csp.assign, and have arc-consistent domains at every choice.
    """
    if is_complete(csp):
        return dict(csp.assignment)
    var = select_unassigned_variable(csp)
    for value in order_domain_values(csp, var):
        if is_consistent(csp, var, value):
            csp.begin_transaction()
            csp.assign(var, value)
            if ac3(csp, [(n, var) for n in csp.neighbors(var) if not csp.is_assigned(n)]):
                result = mac_search(csp)
                if result is not None:
                    return result
            csp.rollback()
    return None


def count_conflicts(csp: CSP, variable: Variable, value: Value) -> int:
    """Count the assigned neighbors that disagree with variable=value. Change nothing."""
    return sum(
        not csp.allows(variable, value, n, csp.assignment[n])
        for n in csp.neighbors(variable)
        if csp.is_assigned(n)
    )


def min_conflicts(csp: CSP, max_steps: int, rng: Random) -> Assignment | None:
    """Return a solution, or None after max_steps repairs of a full assignment.

    Make each move with csp.assign, and take values from csp.initial_domain.
    The textbook version gets stuck in local minima; yours must get out of them.
    """

    def best_value(v: Variable) -> Value:
        counts = {a: count_conflicts(csp, v, a) for a in csp.initial_domain(v)}
        fewest = min(counts.values())
        return rng.choice([a for a, count in counts.items() if count == fewest])

    def conflicted() -> list[Variable]:
        return [v for v in csp.variables if count_conflicts(csp, v, csp.assignment[v])]

    for var in csp.variables:
        csp.assign(var, best_value(var))
    for _ in range(max_steps):
        candidates = conflicted()
        if not candidates:
            return dict(csp.assignment)
        var = rng.choice(candidates)
        if rng.random() < 0.1:  # a random move, to get out of local minima
            csp.assign(var, rng.choice(csp.initial_domain(var)))
        else:
            csp.assign(var, best_value(var))
    return None if conflicted() else dict(csp.assignment)
