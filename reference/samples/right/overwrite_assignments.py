"""Assigns each value over the last with no unassign between, and tests it afterward."""

from __future__ import annotations

from collections import OrderedDict
from random import Random

from csp import CSP, Assignment, Value, Variable
from solver import (
    ac3,
    count_conflicts,
    is_complete,
    is_consistent,
    order_domain_values,
    select_unassigned_variable,
)


def backtracking_search(csp: CSP) -> Assignment | None:
    def fill(index: int) -> bool:
        if index == len(csp.variables):
            return True
        variable = csp.variables[index]
        for value in csp.initial_domain(variable):
            csp.assign(variable, value)
            if is_consistent(csp, variable, value) and fill(index + 1):
                return True
        csp.unassign(variable)
        return False

    return OrderedDict(csp.assignment) if fill(0) else None


def mac_search(csp: CSP) -> Assignment | None:
    def fill() -> bool:
        if is_complete(csp):
            return True
        variable = select_unassigned_variable(csp)
        for value in order_domain_values(csp, variable):
            csp.assign(variable, value)
            csp.begin_transaction()  # covers the pruning, and leaves the assignment in place
            if ac3(csp, [(y, variable) for y in csp.neighbors(variable)]) and fill():
                return True
            csp.rollback()
        csp.unassign(variable)
        return False

    return OrderedDict(csp.assignment) if ac3(csp) and fill() else None


def least_conflicting_value(csp: CSP, variable: Variable, rng: Random) -> Value:
    original, scored = csp.assignment[variable], []
    for value in csp.initial_domain(variable):
        csp.assign(variable, value)
        scored.append((count_conflicts(csp, variable, value), rng.random(), value))
    csp.assign(variable, original)
    return min(scored)[2]


def min_conflicts(csp: CSP, max_steps: int, rng: Random) -> Assignment | None:
    for variable in csp.variables:
        csp.assign(variable, csp.initial_domain(variable)[0])
    for variable in csp.variables:
        csp.assign(variable, rng.choice(csp.initial_domain(variable)))
    for steps_left in range(max_steps, -1, -1):
        wrong = [v for v, a in csp.assignment.items() if not is_consistent(csp, v, a)]
        if not wrong:
            return OrderedDict(csp.assignment)
        if steps_left:
            variable = rng.choice(wrong)
            if rng.random() < 0.08:
                csp.assign(variable, rng.choice(csp.initial_domain(variable)))
            else:
                csp.assign(variable, least_conflicting_value(csp, variable, rng))
    return None
