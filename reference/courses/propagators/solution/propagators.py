"""Forward checking, generalized arc consistency, and minimum remaining values."""

from __future__ import annotations

from collections import deque

from cspbase import CSP, Constraint, Variable

Pruned = list[tuple[Variable, object]]


def prop_FC(csp: CSP, newVar: Variable | None = None) -> tuple[bool, Pruned]:
    """Prune the last unassigned variable of each constraint, and let nothing spread."""
    pruned: Pruned = []
    for constraint in starting_constraints(csp, newVar):
        if constraint.get_n_unasgn() == 1:
            (var,) = constraint.get_unasgn_vars()
            pruned += prune_unsupported(constraint, var)
            if var.cur_domain_size() == 0:
                return False, pruned
    return True, pruned


def prop_GAC(csp: CSP, newVar: Variable | None = None) -> tuple[bool, Pruned]:
    """When a variable loses a value, each of its constraints needs another look."""
    pruned: Pruned = []
    queue = deque(starting_constraints(csp, newVar))
    while queue:
        constraint = queue.popleft()
        for var in constraint.get_unasgn_vars():
            removed = prune_unsupported(constraint, var)
            pruned += removed
            if var.cur_domain_size() == 0:
                return False, pruned
            if removed:
                queue += [other for other in csp.get_cons_with_var(var) if other not in queue]
    return True, pruned


def ord_mrv(csp: CSP) -> Variable:
    """The variable that is likeliest to fail, so that it fails early."""
    return min(csp.get_all_unasgn_vars(), key=lambda var: var.cur_domain_size())


def starting_constraints(csp: CSP, newVar: Variable | None) -> list[Constraint]:
    """All of them before the search, and after an assignment those that it touches."""
    return list(csp.get_all_cons() if newVar is None else csp.get_cons_with_var(newVar))


def prune_unsupported(constraint: Constraint, var: Variable) -> Pruned:
    """Remove the values that no row of the constraint allows any more, and list them."""
    unsupported = [value for value in var.cur_domain() if not constraint.has_support(var, value)]
    for value in unsupported:
        var.prune_value(value)
    return [(var, value) for value in unsupported]
