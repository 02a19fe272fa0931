"""Searches on copies, then writes the solution back to the original problem."""

from __future__ import annotations

import copy
from random import Random

from csp import CSP, Arc, Assignment
from solver import (
    ac3,
    is_complete,
    is_consistent,
    least_conflicting_value,
    move,
    order_domain_values,
    select_unassigned_variable,
    start_afresh,
)


def write_back(csp: CSP, solved: CSP | None) -> Assignment | None:
    if solved is None:
        return None
    for variable in sorted(csp.variables):
        csp.assign(variable, solved.assignment[variable])
    return csp.assignment


def plain_descent(node: CSP) -> CSP | None:
    if is_complete(node):
        return node
    variable = node.variables[len(node.assignment)]
    for value in node.domain(variable):
        if is_consistent(node, variable, value):
            branch = copy.copy(node)
            branch.assign(variable, value)
            if (solved := plain_descent(branch)) is not None:
                return solved
    return None


def mac_descent(node: CSP, arcs: list[Arc] | None) -> CSP | None:
    if not ac3(node, arcs):
        return None
    if is_complete(node):
        return node
    variable = select_unassigned_variable(node)
    for value in order_domain_values(node, variable):
        branch = copy.deepcopy(node)
        branch.assign(variable, value)
        solved = mac_descent(branch, [(y, variable) for y in node.neighbors(variable)])
        if solved is not None:
            return solved
    return None


def backtracking_search(csp: CSP) -> Assignment | None:
    return write_back(csp, plain_descent(csp))


def mac_search(csp: CSP) -> Assignment | None:
    return write_back(csp, mac_descent(copy.deepcopy(csp), None))


def min_conflicts(csp: CSP, max_steps: int, rng: Random) -> Assignment | None:
    scratch = copy.deepcopy(csp)
    conflicted = start_afresh(scratch, rng)
    for _ in range(max_steps):
        if not conflicted:
            break
        variable = rng.choice(sorted(conflicted))
        if rng.random() < 0.1:
            value = rng.choice(scratch.initial_domain(variable))
        else:
            value = least_conflicting_value(scratch, variable, rng)
        move(scratch, variable, value, conflicted)
    return write_back(csp, None if conflicted else scratch)
