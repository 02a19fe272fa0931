"""Solving constraint-satisfaction problems: backtracking, propagation and local search.

A variable's *domain* is the values it may still take. An *arc* (xi, xj) is *consistent*
when every value of xi has a *support*: a value of xj that it goes with.
A *wipe-out* is an empty domain, and proves that the choices made so far lead nowhere.
"""

from __future__ import annotations

from collections.abc import Iterable
from random import Random

from csp import CSP, Arc, Assignment, Value, Variable

# Checking


def is_complete(csp: CSP) -> bool:
    """Whether every variable is assigned."""
    return len(csp.assignment) == len(csp.variables)


def is_consistent(csp: CSP, variable: Variable, value: Value) -> bool:
    """Whether variable=value agrees with every assigned neighbor."""
    assignment = csp.assignment
    for other in csp.neighbors(variable):
        if other in assignment and not csp.allows(variable, value, other, assignment[other]):
            return False
    return True


# Plain backtracking


def backtracking_search(csp: CSP) -> Assignment | None:
    """A solution or None, by depth-first search over consistent assignments."""
    if is_complete(csp):
        return dict(csp.assignment)
    variable = next(v for v in csp.variables if not csp.is_assigned(v))
    for value in csp.domain(variable):
        if is_consistent(csp, variable, value):
            csp.assign(variable, value)
            solution = backtracking_search(csp)
            if solution is not None:
                return solution
            csp.unassign(variable)
    return None


# Propagation


def revise(csp: CSP, xi: Variable, xj: Variable) -> bool:
    """Remove the values of xi that have no support in xj. Say whether any went."""
    revised = False
    candidates = csp.domain(xj)
    for a in csp.domain(xi):
        for b in candidates:
            if csp.allows(xi, a, xj, b):
                break
        else:
            csp.prune(xi, a)
            revised = True
    return revised


def ac1(csp: CSP) -> bool:
    """Sweep all arcs until a sweep changes nothing. False on a wipe-out."""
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
    """Revise the given arcs, and those that a change affects. False on a wipe-out."""
    waiting = dict.fromkeys(csp.arcs() if arcs is None else arcs)  # a set that keeps its order
    while waiting:
        batch, waiting = waiting, {}
        for xi, xj in batch:
            if revise(csp, xi, xj):
                if not csp.domain(xi):
                    return False
                # What xi lost may have supported its neighbors, though not xj: it went with none.
                for xk in csp.neighbors(xi):
                    if xk != xj:
                        waiting[xk, xi] = None
    return True


def forward_check(csp: CSP, variable: Variable) -> bool:
    """Prune the unassigned neighbors of a variable just assigned. False on a wipe-out."""
    for other in unassigned_neighbors(csp, variable):
        revise(csp, other, variable)
        if not csp.domain(other):
            return False
    return True


def unassigned_neighbors(csp: CSP, variable: Variable) -> list[Variable]:
    """The neighbors that a value of this variable can still affect."""
    assignment = csp.assignment
    return [other for other in csp.neighbors(variable) if other not in assignment]


# Choosing well


def select_unassigned_variable(csp: CSP) -> Variable:
    """The variable with the fewest values left (MRV), then the most unassigned neighbors."""
    assignment = csp.assignment
    sizes = {v: len(csp.domain(v)) for v in csp.variables if v not in assignment}
    fewest, unassigned = min(sizes.values()), set(sizes)
    tied = [v for v, size in sizes.items() if size == fewest]
    return max(tied, key=lambda v: len(unassigned.intersection(csp.neighbors(v))))


def order_domain_values(csp: CSP, variable: Variable) -> list[Value]:
    """The values left, the one that rules out the fewest neighbor values first (LCV)."""
    others = unassigned_neighbors(csp, variable)

    def ruled_out(a: Value) -> int:
        return sum(not csp.allows(variable, a, y, b) for y in others for b in csp.domain(y))

    return sorted(csp.domain(variable), key=ruled_out)


# Maintaining arc consistency


def mac_search(csp: CSP) -> Assignment | None:
    """A solution or None, by backtracking with AC-3 after every choice, MRV and LCV."""
    return extend_consistent(csp) if ac3(csp) else None


def extend_consistent(csp: CSP) -> Assignment | None:
    """Complete the assignment of a problem whose domains are arc consistent."""
    # Arc consistency has already made room for a variable's last value: it is no choice.
    for forced in csp.variables:
        if len(csp.domain(forced)) == 1 and not csp.is_assigned(forced):
            csp.assign(forced, csp.domain(forced)[0])
    if is_complete(csp):
        return dict(csp.assignment)
    variable = select_unassigned_variable(csp)
    for value in order_domain_values(csp, variable):
        csp.begin_transaction()
        csp.assign(variable, value)
        if ac3(csp, [(other, variable) for other in unassigned_neighbors(csp, variable)]):
            solution = extend_consistent(csp)
            if solution is not None:
                return solution
        csp.rollback()
    return None


# Local search

RANDOM_MOVE_CHANCE = 0.05
PATIENCE = 20  # repairs per variable without a new best, before starting afresh


def count_conflicts(csp: CSP, variable: Variable, value: Value) -> int:
    """How many assigned neighbors disagree with variable=value."""
    assignment = csp.assignment
    count = 0
    for other in csp.neighbors(variable):
        if other in assignment and not csp.allows(variable, value, other, assignment[other]):
            count += 1
    return count


def min_conflicts(csp: CSP, max_steps: int, rng: Random) -> Assignment | None:
    """A solution, or None after max_steps repairs of a full assignment."""
    conflicted = start_afresh(csp, rng)
    best, stalled = len(conflicted), 0
    # The larger the problem, the more repairs it takes to undo one random move.
    chance = min(RANDOM_MOVE_CHANCE, 0.5 / len(csp.variables))
    for _ in range(max_steps):
        if not conflicted:
            break
        variable = rng.choice(sorted(conflicted))
        if rng.random() < chance:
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


def start_afresh(csp: CSP, rng: Random) -> set[Variable]:
    """Give every variable a random value. Return those that are in conflict."""
    for variable in csp.variables:
        csp.assign(variable, rng.choice(csp.initial_domain(variable)))
    return {v for v, value in csp.assignment.items() if not is_consistent(csp, v, value)}


def least_conflicting_value(csp: CSP, variable: Variable, rng: Random) -> Value:
    """A value with the fewest conflicts. Ties go by lot, so that plateaus get explored."""
    counts = {a: count_conflicts(csp, variable, a) for a in csp.initial_domain(variable)}
    fewest = min(counts.values())
    return rng.choice([a for a, count in counts.items() if count == fewest])


def move(csp: CSP, variable: Variable, value: Value, conflicted: set[Variable]) -> None:
    """Give a variable a new value, and keep the set of conflicted variables true."""
    assignment = csp.assignment
    old = assignment[variable]
    csp.assign(variable, value)
    conflicted.discard(variable)
    for other in csp.neighbors(variable):
        theirs = assignment[other]
        if not csp.allows(variable, value, other, theirs):
            conflicted.update((variable, other))
        elif not csp.allows(variable, old, other, theirs) and is_consistent(csp, other, theirs):
            conflicted.discard(other)
