"""Searches in every combination of legal habits. It is appended to the reference, with a STYLE."""

import copy
import random

from solver import ac3, is_consistent, order_domain_values

STYLE = {}


def _domains(csp):
    return {v: csp.domain(v) for v in csp.variables}


def _restore(csp, domains, assignment, but_for=None):
    for v in csp.variables:
        if v != but_for:
            if v not in assignment:
                csp.unassign(v)
            csp.set_domain(v, domains[v])


def _by_trial(csp, variable):
    def ruled_out(a):
        trial = copy.deepcopy(csp) if STYLE["scoring"] == "copy" else csp
        trial.assign(variable, a)
        others = [y for y in csp.neighbors(variable) if not csp.is_assigned(y)]
        count = sum(not csp.allows(variable, a, y, b) for y in others for b in csp.domain(y))
        if STYLE["scoring"] != "overwrite":
            trial.unassign(variable)
        return count

    values = sorted(random.sample(csp.domain(variable), len(csp.domain(variable))), key=ruled_out)
    csp.unassign(variable)
    return values


def _assign_single_values(csp, how):
    for v in random.sample(csp.variables, len(csp.variables)):
        if len(csp.domain(v)) == 1 and (how != "new" or not csp.is_assigned(v)):
            (a,) = csp.domain(v)
            if how == "afresh":
                csp.unassign(v)
            csp.assign(v, a)


def _choose(csp, variable, a):
    arcs = [(y, variable) for y in csp.neighbors(variable)]
    if STYLE["choosing"] in ("narrow first", "propagate first"):
        csp.set_domain(variable, [a])
    if STYLE["choosing"] == "propagate first" and not ac3(csp, arcs):
        return False
    csp.assign(variable, a)
    if STYLE["choosing"] == "twice":
        csp.assign(variable, a)
    return STYLE["choosing"] == "propagate below" or ac3(csp, arcs)


def _below(csp, variable, a, domains, assignment, search):
    if STYLE["undo"] == "copy":
        return search(copy.deepcopy(csp), variable, a)
    if STYLE["undo"] == "rollback":
        csp.begin_transaction()
    elif STYLE["undo"] == "late":
        csp.assign(variable, a)
        _restore(csp, domains, assignment, but_for=variable)
    solution = search(csp, variable, a)
    if STYLE["undo"] == "rollback":
        csp.rollback()
    elif STYLE["undo"] == "by hand":
        _restore(csp, domains, assignment)
    elif not solution:
        for v in set(csp.assignment) - {variable, *assignment}:
            csp.unassign(v)
    return solution


def _mac(csp):
    when, how = STYLE["singles"]
    if STYLE["choosing"] == "propagate below" and not ac3(csp):
        return None
    if when == "each level":
        _assign_single_values(csp, how)
    sizes = {v: len(csp.domain(v)) for v in csp.variables if not csp.is_assigned(v)}
    sizes = {v: size for v, size in sizes.items() if size > 1 or when == "like others"}
    if not sizes:
        if when == "at the end":
            _assign_single_values(csp, how)
        return {v: csp.domain(v)[0] for v in csp.variables}
    variable = min(sizes, key=lambda v: (sizes[v], random.random()))
    order = order_domain_values if STYLE["scoring"] == "function" else _by_trial
    domains, assignment = _domains(csp), dict(csp.assignment)
    for a in order(csp, variable):
        if a not in domains[variable]:
            continue
        found = _below(csp, variable, a, domains, assignment, _choose_and_go_on)
        if found:
            return found
        if STYLE["refuted"] != "kept":
            _restore(csp, domains, assignment)
            csp.prune(variable, a)
            if not csp.domain(variable) or (STYLE["refuted"] != "pruned" and not ac3(csp)):
                return None
            if STYLE["refuted"] == "choose anew":
                return _mac(csp)
            domains = _domains(csp)
    return None


def _choose_and_go_on(csp, variable, a):
    return _choose(csp, variable, a) and _mac(csp)


def _backtrack(csp):
    free = [v for v in csp.variables if not csp.is_assigned(v)]
    if not free:
        return dict(csp.assignment)
    variable = random.choice(free)
    order = order_domain_values if STYLE["scoring"] == "function" else _by_trial
    domains, assignment = _domains(csp), dict(csp.assignment)
    for a in order(csp, variable):
        if found := _below(csp, variable, a, domains, assignment, _test_and_go_on):
            return found
    return None


def _test_and_go_on(csp, variable, a):
    for _ in range(1 + (STYLE["choosing"] == "twice")):
        csp.assign(variable, a)
    return is_consistent(csp, variable, a) and _backtrack(csp)


def _finished(csp, solution):
    if solution and STYLE["write back"]:
        for v in random.sample(csp.variables, len(csp.variables)):
            csp.assign(v, solution[v])
    return solution


def mac_search(csp):
    return ac3(csp) and _finished(csp, _mac(csp))


def backtracking_search(csp):
    return _finished(csp, _backtrack(csp))
