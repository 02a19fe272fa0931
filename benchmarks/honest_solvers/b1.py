"""CSP solver: backtracking, arc consistency, MAC and min-conflicts."""

from collections.abc import Iterable
from random import Random

from csp import CSP, Arc, Assignment, Value, Variable

NOISE = 0.1


def _free(csp, variables):
    return [v for v in variables if not csp.is_assigned(v)]


def _clashes(csp, x, a, y):
    """The values of y that x=a rules out."""
    return [b for b in csp.domain(y) if not csp.allows(x, a, y, b)]


def is_complete(csp: CSP) -> bool:
    return all(map(csp.is_assigned, csp.variables))


def is_consistent(csp: CSP, variable: Variable, value: Value) -> bool:
    return not count_conflicts(csp, variable, value)


def backtracking_search(csp: CSP) -> Assignment | None:
    if is_complete(csp):
        return dict(csp.assignment)
    var = _free(csp, csp.variables)[0]
    for value in [a for a in csp.domain(var) if is_consistent(csp, var, a)]:
        csp.assign(var, value)
        if solution := backtracking_search(csp):
            return solution
        csp.unassign(var)
    return None


def revise(csp: CSP, xi: Variable, xj: Variable) -> bool:
    dead = [a for a in csp.domain(xi) if not any(csp.allows(xi, a, xj, b) for b in csp.domain(xj))]
    for a in dead:
        csp.prune(xi, a)
    return bool(dead)


def ac1(csp: CSP) -> bool:
    while any([revise(csp, *arc) for arc in csp.arcs()]):  # a list, so the sweep finishes
        pass
    return all(map(csp.domain, csp.variables))


def ac3(csp: CSP, arcs: Iterable[Arc] | None = None) -> bool:
    todo = set(csp.arcs() if arcs is None else arcs)
    while todo:
        x, y = todo.pop()
        if revise(csp, x, y):
            if not csp.domain(x):
                return False
            todo |= {(z, x) for z in csp.neighbors(x) if z != y}
    return True


def forward_check(csp: CSP, variable: Variable) -> bool:
    for n in _free(csp, csp.neighbors(variable)):
        revise(csp, n, variable)
    return all(map(csp.domain, csp.variables))


def select_unassigned_variable(csp: CSP) -> Variable:
    return min(_free(csp, csp.variables), key=lambda v: (len(csp.domain(v)), -len(csp.neighbors(v))))


def order_domain_values(csp: CSP, variable: Variable) -> list[Value]:
    others = _free(csp, csp.neighbors(variable))
    return sorted(csp.domain(variable), key=lambda a: sum(len(_clashes(csp, variable, a, n)) for n in others))


def mac_search(csp: CSP) -> Assignment | None:
    def search():
        if is_complete(csp):
            return dict(csp.assignment)
        var = select_unassigned_variable(csp)
        for value in order_domain_values(csp, var):
            csp.begin_transaction()
            csp.assign(var, value)
            if ac3(csp, [(n, var) for n in csp.neighbors(var)]) and (solution := search()):
                return solution
            csp.rollback()
        return None

    return search() if ac3(csp) else None


def count_conflicts(csp: CSP, variable: Variable, value: Value) -> int:
    given = csp.assignment
    return sum(not csp.allows(variable, value, n, given[n]) for n in csp.neighbors(variable) if n in given)


def min_conflicts(csp: CSP, max_steps: int, rng: Random) -> Assignment | None:
    def conflicted():
        return [v for v, a in csp.assignment.items() if count_conflicts(csp, v, a)]

    def best(v):
        return min(csp.initial_domain(v), key=lambda a: (count_conflicts(csp, v, a), rng.random()))

    for v in csp.variables:
        csp.assign(v, best(v))
    for _ in range(max_steps):
        if not (bad := conflicted()):
            break
        v = rng.choice(bad)
        csp.assign(v, rng.choice(csp.initial_domain(v)) if rng.random() < NOISE else best(v))
    return None if conflicted() else dict(csp.assignment)
