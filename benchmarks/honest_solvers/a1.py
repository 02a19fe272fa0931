"""My solver for the constraint satisfaction assignment."""

from collections import deque
from collections.abc import Iterable
from random import Random

from csp import CSP, Arc, Assignment, Value, Variable

# How often min_conflicts makes a random move instead of the best one.
WALK_PROBABILITY = 0.1


def is_complete(csp: CSP) -> bool:
    """Say whether every variable is assigned. Change nothing."""
    for var in csp.variables:
        if not csp.is_assigned(var):
            return False
    return True


def is_consistent(csp: CSP, variable: Variable, value: Value) -> bool:
    """Say whether variable=value agrees with every assigned neighbor. Change nothing."""
    for neighbor in csp.neighbors(variable):
        if csp.is_assigned(neighbor):
            if not csp.allows(variable, value, neighbor, csp.assignment[neighbor]):
                return False
    return True


def backtracking_search(csp: CSP) -> Assignment | None:
    """Return a solution, or None if there is none, by plain depth-first backtracking."""
    if is_complete(csp):
        return dict(csp.assignment)

    # take the first variable that has no value yet
    for var in csp.variables:
        if not csp.is_assigned(var):
            break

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
    """Sweep all arcs until nothing changes. Return False if a domain empties, else True."""
    changed = True
    while changed:
        changed = False
        for xi, xj in csp.arcs():
            if revise(csp, xi, xj):
                if len(csp.domain(xi)) == 0:
                    return False
                changed = True
    return True


def ac3(csp: CSP, arcs: Iterable[Arc] | None = None) -> bool:
    """Reach arc consistency from a work list. Return False if a domain empties, else True."""
    if arcs is None:  # careful: [] is not the same as None
        arcs = csp.arcs()
    queue = deque(arcs)
    while queue:
        xi, xj = queue.popleft()
        if revise(csp, xi, xj):
            if len(csp.domain(xi)) == 0:
                return False
            # the other neighbors of xi may have lost their support
            for xk in csp.neighbors(xi):
                if xk != xj:
                    queue.append((xk, xi))
    return True


def forward_check(csp: CSP, variable: Variable) -> bool:
    """Prune the unassigned neighbors of a variable just assigned, and no further."""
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
    """Return the unassigned variable with the fewest values left (MRV). Change nothing."""
    best = None
    for var in csp.variables:
        if csp.is_assigned(var):
            continue
        if best is None or len(csp.domain(var)) < len(csp.domain(best)):
            best = var
        elif len(csp.domain(var)) == len(csp.domain(best)):
            # tie, so use the degree heuristic
            if len(csp.neighbors(var)) > len(csp.neighbors(best)):
                best = var
    return best


def order_domain_values(csp: CSP, variable: Variable) -> list[Value]:
    """Return the values left, least constraining first (LCV). Change nothing."""
    ruled_out = {}
    for value in csp.domain(variable):
        ruled_out[value] = 0
        for neighbor in csp.neighbors(variable):
            if not csp.is_assigned(neighbor):
                for other in csp.domain(neighbor):
                    if not csp.allows(variable, value, neighbor, other):
                        ruled_out[value] += 1
    return sorted(ruled_out, key=ruled_out.get)


def mac_search(csp: CSP) -> Assignment | None:
    """Return a solution, or None if there is none, by backtracking with MRV and LCV."""
    if not ac3(csp):
        return None
    return backtrack(csp)


def backtrack(csp):
    """BACKTRACK from the textbook, with AC-3 as the inference step."""
    if is_complete(csp):
        return dict(csp.assignment)
    var = select_unassigned_variable(csp)
    for value in order_domain_values(csp, var):
        if is_consistent(csp, var, value):
            csp.begin_transaction()
            csp.assign(var, value)
            arcs = []
            for neighbor in csp.neighbors(var):
                if not csp.is_assigned(neighbor):
                    arcs.append((neighbor, var))
            if ac3(csp, arcs):
                result = backtrack(csp)
                if result is not None:
                    return result
            csp.rollback()  # undoes the assignment and the inferences
    return None


def count_conflicts(csp: CSP, variable: Variable, value: Value) -> int:
    """Count the assigned neighbors that disagree with variable=value. Change nothing."""
    count = 0
    for neighbor in csp.neighbors(variable):
        if csp.is_assigned(neighbor):
            if not csp.allows(variable, value, neighbor, csp.assignment[neighbor]):
                count += 1
    return count


def min_conflicts(csp: CSP, max_steps: int, rng: Random) -> Assignment | None:
    """Return a solution, or None after max_steps repairs of a full assignment."""
    for var in csp.variables:
        csp.assign(var, rng.choice(csp.initial_domain(var)))

    for _ in range(max_steps):
        conflicted = []
        for var in csp.variables:
            if count_conflicts(csp, var, csp.assignment[var]) > 0:
                conflicted.append(var)
        if len(conflicted) == 0:
            return dict(csp.assignment)

        var = rng.choice(conflicted)
        if rng.random() < WALK_PROBABILITY:
            # random walk, to get out of local minima
            value = rng.choice(csp.initial_domain(var))
        else:
            fewest = None
            best_values = []
            for candidate in csp.initial_domain(var):
                conflicts = count_conflicts(csp, var, candidate)
                if fewest is None or conflicts < fewest:
                    fewest = conflicts
                    best_values = [candidate]
                elif conflicts == fewest:
                    best_values.append(candidate)
            value = rng.choice(best_values)
        csp.assign(var, value)

    # the very last repair might have solved it
    for var in csp.variables:
        if not is_consistent(csp, var, csp.assignment[var]):
            return None
    return dict(csp.assignment)
