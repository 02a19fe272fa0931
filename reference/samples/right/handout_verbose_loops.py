"""Written from the handout alone. Plain verbose loops, copies and restarts."""

from __future__ import annotations

import copy
from collections.abc import Iterable
from random import Random

from csp import CSP, Arc, Assignment, Value, Variable


def is_complete(csp: CSP) -> bool:
    """Say whether every variable is assigned. Change nothing."""
    for variable in csp.variables:
        if not csp.is_assigned(variable):
            return False
    return True


def is_consistent(csp: CSP, variable: Variable, value: Value) -> bool:
    """Say whether variable=value agrees with every assigned neighbor. Change nothing.

    The variable may be assigned already, to this value or to another.
    """
    for neighbor in csp.neighbors(variable):
        if csp.is_assigned(neighbor):
            neighbor_value = csp.assignment[neighbor]
            if not csp.allows(variable, value, neighbor, neighbor_value):
                return False
    return True


def backtracking_search(csp: CSP) -> Assignment | None:
    """Return a solution, or None if there is none, by plain depth-first backtracking.

    Make each choice with csp.assign, and never extend an inconsistent assignment.
    """
    if is_complete(csp):
        return dict(csp.assignment)

    # Always take the first unassigned variable, so no assignment is reached twice.
    unassigned: list[Variable] = []
    for variable in csp.variables:
        if not csp.is_assigned(variable):
            unassigned.append(variable)
    chosen = unassigned[0]

    for value in csp.domain(chosen):
        if is_consistent(csp, chosen, value):
            child = copy.deepcopy(csp)
            child.assign(chosen, value)
            result = backtracking_search(child)
            if result is not None:
                return result
    return None


def revise(csp: CSP, xi: Variable, xj: Variable) -> bool:
    """Remove from xi exactly the values with no support in xj. Say whether any went."""
    removed_something = False
    for a in csp.domain(xi):
        has_support = False
        for b in csp.domain(xj):
            if csp.allows(xi, a, xj, b):
                has_support = True
                break
        if not has_support:
            csp.prune(xi, a)
            removed_something = True
    return removed_something


def ac1(csp: CSP) -> bool:
    """Sweep all arcs until nothing changes. Return False if a domain empties, else True."""
    changed = True
    while changed:
        changed = False
        for xi, xj in csp.arcs():
            if revise(csp, xi, xj):
                changed = True
            if len(csp.domain(xi)) == 0:
                return False
    return True


def ac3(csp: CSP, arcs: Iterable[Arc] | None = None) -> bool:
    """Reach arc consistency from a work list. Return False if a domain empties, else True.

    Start from `arcs`: None means all arcs, and [] means none.
    The arc (xi, xj) means: revise xi against xj.
    """
    queue: list[Arc] = []
    if arcs is None:
        queue = csp.arcs()
    else:
        for arc in arcs:
            queue.append(arc)

    while len(queue) > 0:
        xi, xj = queue.pop(0)
        if revise(csp, xi, xj):
            if len(csp.domain(xi)) == 0:
                return False
            for xk in csp.neighbors(xi):
                if xk != xj and (xk, xi) not in queue:
                    queue.append((xk, xi))
    return True


def forward_check(csp: CSP, variable: Variable) -> bool:
    """Prune the unassigned neighbors of a variable just assigned, and no further.

    Return False if a domain empties, else True.
    """
    value = csp.assignment[variable]
    for neighbor in csp.neighbors(variable):
        if not csp.is_assigned(neighbor):
            for neighbor_value in csp.domain(neighbor):
                if not csp.allows(variable, value, neighbor, neighbor_value):
                    csp.prune(neighbor, neighbor_value)
            if len(csp.domain(neighbor)) == 0:
                return False
    return True


def select_unassigned_variable(csp: CSP) -> Variable:
    """Return the unassigned variable with the fewest values left (MRV). Change nothing.

    Ties go to the highest degree.
    """
    unassigned: list[Variable] = []
    for variable in csp.variables:
        if not csp.is_assigned(variable):
            unassigned.append(variable)

    best = unassigned[0]
    for variable in unassigned:
        size = len(csp.domain(variable))
        best_size = len(csp.domain(best))
        if size < best_size:
            best = variable
        elif size == best_size:
            if len(csp.neighbors(variable)) > len(csp.neighbors(best)):
                best = variable
    return best


def order_domain_values(csp: CSP, variable: Variable) -> list[Value]:
    """Return the values left, least constraining first (LCV). Change nothing.

    A value's cost is how many values it rules out in the unassigned neighbors' domains.
    """
    scored: list[tuple[int, Value]] = []
    for value in csp.domain(variable):
        ruled_out = 0
        for neighbor in csp.neighbors(variable):
            if not csp.is_assigned(neighbor):
                for neighbor_value in csp.domain(neighbor):
                    if not csp.allows(variable, value, neighbor, neighbor_value):
                        ruled_out += 1
        scored.append((ruled_out, value))
    scored.sort()

    ordered: list[Value] = []
    for ruled_out, value in scored:
        ordered.append(value)
    return ordered


def mac_search(csp: CSP) -> Assignment | None:
    """Return a solution, or None if there is none, by backtracking with MRV and LCV.

    Make each choice with csp.assign, and have arc-consistent domains at every choice.
    """
    start = copy.deepcopy(csp)
    if not ac3(start):
        return None
    return mac_helper(start)


def mac_helper(csp: CSP) -> Assignment | None:
    """Search on from a problem that is already arc consistent."""
    if is_complete(csp):
        return dict(csp.assignment)

    variable = select_unassigned_variable(csp)
    for value in order_domain_values(csp, variable):
        child = copy.deepcopy(csp)
        child.assign(variable, value)
        arcs: list[Arc] = []
        for neighbor in child.neighbors(variable):
            arcs.append((neighbor, variable))
        if ac3(child, arcs):
            result = mac_helper(child)
            if result is not None:
                return result
    return None


def count_conflicts(csp: CSP, variable: Variable, value: Value) -> int:
    """Count the assigned neighbors that disagree with variable=value. Change nothing."""
    conflicts = 0
    for neighbor in csp.neighbors(variable):
        if csp.is_assigned(neighbor):
            neighbor_value = csp.assignment[neighbor]
            if not csp.allows(variable, value, neighbor, neighbor_value):
                conflicts += 1
    return conflicts


def min_conflicts(csp: CSP, max_steps: int, rng: Random) -> Assignment | None:
    """Return a solution, or None after max_steps repairs of a full assignment.

    Make each move with csp.assign, and take values from csp.initial_domain.
    The textbook version gets stuck in local minima; yours must get out of them.
    """
    current = random_start(csp, rng)
    conflicted = conflicted_variables(current)
    steps = 0

    # A bigger problem needs more repairs, so it gets longer before a restart.
    restart_every = max(200, 10 * len(csp.variables))

    while len(conflicted) > 0 and steps < max_steps:
        variable = rng.choice(conflicted)
        value = least_conflicting_value(current, variable, rng)
        current.assign(variable, value)
        steps += 1
        conflicted = conflicted_variables(current)

        if len(conflicted) > 0 and steps < max_steps and steps % restart_every == 0:
            current = random_start(csp, rng)
            conflicted = conflicted_variables(current)

    if len(conflicted) == 0:
        return dict(current.assignment)
    return None


def random_start(csp: CSP, rng: Random) -> CSP:
    """Return a copy of the problem with a random value for every variable."""
    fresh = copy.deepcopy(csp)
    for variable in fresh.variables:
        value = rng.choice(fresh.initial_domain(variable))
        fresh.assign(variable, value)
    return fresh


def conflicted_variables(csp: CSP) -> list[Variable]:
    """Return the variables of a full assignment that disagree with a neighbor."""
    conflicted: list[Variable] = []
    for variable in csp.variables:
        if count_conflicts(csp, variable, csp.assignment[variable]) > 0:
            conflicted.append(variable)
    return conflicted


def least_conflicting_value(csp: CSP, variable: Variable, rng: Random) -> Value:
    """Return a value with the fewest conflicts, breaking ties at random."""
    best_values: list[Value] = []
    fewest: int | None = None
    for value in csp.initial_domain(variable):
        conflicts = count_conflicts(csp, variable, value)
        if fewest is None or conflicts < fewest:
            fewest = conflicts
            best_values = [value]
        elif conflicts == fewest:
            best_values.append(value)
    return rng.choice(best_values)
