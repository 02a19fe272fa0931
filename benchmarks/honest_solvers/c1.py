"""CSP solver, following the pseudocode from the lecture slides."""

from collections import deque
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
    """Say whether variable=value agrees with every assigned neighbor."""
    for neighbor in csp.neighbors(variable):
        if csp.is_assigned(neighbor):
            if not csp.allows(variable, value, neighbor, csp.assignment[neighbor]):
                return False
    return True


def get_unassigned(csp):
    unassigned = []
    for variable in csp.variables:
        if not csp.is_assigned(variable):
            unassigned.append(variable)
    return unassigned


def backtracking_search(csp: CSP) -> Assignment | None:
    """Return a solution, or None if there is none."""
    if is_complete(csp):
        return dict(csp.assignment)
    variable = get_unassigned(csp)[0]
    for value in csp.domain(variable):
        if is_consistent(csp, variable, value):
            csp.assign(variable, value)
            result = backtracking_search(csp)
            if result is not None:
                return result
            csp.unassign(variable)
    return None


def revise(csp: CSP, xi: Variable, xj: Variable) -> bool:
    """Remove from xi exactly the values with no support in xj."""
    revised = False
    for x in csp.domain(xi):
        supported = False
        for y in csp.domain(xj):
            if csp.allows(xi, x, xj, y):
                supported = True
                break
        if not supported:
            csp.prune(xi, x)
            revised = True
    return revised


def ac1(csp: CSP) -> bool:
    """Sweep all arcs until nothing changes."""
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
    """Reach arc consistency from a work list."""
    if arcs is None:
        arcs = csp.arcs()
    queue = deque(arcs)
    while len(queue) > 0:
        xi, xj = queue.popleft()
        if revise(csp, xi, xj):
            if len(csp.domain(xi)) == 0:
                return False
            for xk in csp.neighbors(xi):
                if xk != xj:
                    queue.append((xk, xi))
    return True


def forward_check(csp: CSP, variable: Variable) -> bool:
    """Prune the unassigned neighbors of a variable just assigned."""
    value = csp.assignment[variable]
    for neighbor in csp.neighbors(variable):
        if not csp.is_assigned(neighbor):
            for other in csp.domain(neighbor):
                if not csp.allows(variable, value, neighbor, other):
                    csp.prune(neighbor, other)
            if len(csp.domain(neighbor)) == 0:
                return False
    return True


def select_unassigned_variable(csp: CSP) -> Variable:
    """MRV, with the degree heuristic for ties."""
    best = None
    for variable in get_unassigned(csp):
        if best is None or len(csp.domain(variable)) < len(csp.domain(best)):
            best = variable
        elif len(csp.domain(variable)) == len(csp.domain(best)):
            if len(csp.neighbors(variable)) > len(csp.neighbors(best)):
                best = variable
    return best


def order_domain_values(csp: CSP, variable: Variable) -> list[Value]:
    """Return the values left, least constraining first."""
    ruled_out = {}
    for value in csp.domain(variable):
        count = 0
        for neighbor in csp.neighbors(variable):
            if not csp.is_assigned(neighbor):
                for other in csp.domain(neighbor):
                    if not csp.allows(variable, value, neighbor, other):
                        count += 1
        ruled_out[value] = count
    return sorted(ruled_out, key=lambda value: ruled_out[value])


def mac_search(csp: CSP) -> Assignment | None:
    """Backtracking with MRV and LCV, maintaining arc consistency."""
    if not ac3(csp):
        return None
    return mac_backtrack(csp)


def mac_backtrack(csp):
    if is_complete(csp):
        return dict(csp.assignment)
    variable = select_unassigned_variable(csp)
    for value in order_domain_values(csp, variable):
        csp.begin_transaction()
        csp.assign(variable, value)
        # inference step
        arcs = []
        for neighbor in csp.neighbors(variable):
            if not csp.is_assigned(neighbor):
                arcs.append((neighbor, variable))
        if ac3(csp, arcs):
            result = mac_backtrack(csp)
            if result is not None:
                return result
        csp.rollback()
    return None


def count_conflicts(csp: CSP, variable: Variable, value: Value) -> int:
    """Count the assigned neighbors that disagree with variable=value."""
    conflicts = 0
    for neighbor in csp.neighbors(variable):
        if csp.is_assigned(neighbor):
            if not csp.allows(variable, value, neighbor, csp.assignment[neighbor]):
                conflicts += 1
    return conflicts


def get_conflicted(csp):
    conflicted = []
    for variable in csp.variables:
        if count_conflicts(csp, variable, csp.assignment[variable]) > 0:
            conflicted.append(variable)
    return conflicted


def min_conflicts(csp: CSP, max_steps: int, rng: Random) -> Assignment | None:
    """Return a solution, or None after max_steps repairs."""
    for variable in csp.variables:
        csp.assign(variable, rng.choice(csp.initial_domain(variable)))

    for step in range(max_steps):
        conflicted = get_conflicted(csp)
        if len(conflicted) == 0:
            return dict(csp.assignment)
        variable = rng.choice(conflicted)
        values = csp.initial_domain(variable)
        if rng.random() < 0.1:
            # random walk, to get out of local minima
            value = rng.choice(values)
        else:
            counts = {}
            for candidate in values:
                counts[candidate] = count_conflicts(csp, variable, candidate)
            fewest = min(counts.values())
            value = rng.choice([v for v in values if counts[v] == fewest])
        csp.assign(variable, value)

    # the last repair might have fixed it
    if len(get_conflicted(csp)) == 0:
        return dict(csp.assignment)
    return None
