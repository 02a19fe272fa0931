"""Takes the best move over all conflicted variables from a table of counts; restarts if stuck."""

from __future__ import annotations

from random import Random

from csp import CSP, Assignment, Value, Variable
from solver import is_consistent


def backtracking_search(csp: CSP) -> Assignment | None:
    """Fixes its order first: next comes the variable most tied to those before it."""
    order = []
    links = dict.fromkeys(csp.variables, 0)
    while links:
        v = max(links, key=lambda v: (links[v], -len(csp.domain(v)), len(csp.neighbors(v))))
        order.append(v)
        del links[v]
        for y in links.keys() & csp.neighbors(v):
            links[y] += 1
    stack = [iter(csp.domain(order[0]))]
    while stack:
        v = order[len(stack) - 1]
        for a in stack[-1]:
            if is_consistent(csp, v, a):
                csp.assign(v, a)
                if len(stack) == len(order):
                    return dict(csp.assignment)
                stack.append(iter(csp.domain(order[len(stack)])))
                break
        else:
            csp.unassign(v)
            stack.pop()
    return None


def tally(csp: CSP, table: dict[Variable, dict[Value, int]], x: Variable, sign: int) -> None:
    a = csp.assignment[x]
    for y in csp.neighbors(x):
        row = table[y]
        for b in row:
            if not csp.allows(x, a, y, b):
                row[b] += sign


def min_conflicts(csp: CSP, max_steps: int, rng: Random) -> Assignment | None:
    now = csp.assignment
    patience, steps = 20 + 4 * len(csp.variables), 0
    while True:
        table = {v: dict.fromkeys(csp.initial_domain(v), 0) for v in csp.variables}
        for v in csp.variables:
            csp.assign(v, rng.choice(csp.initial_domain(v)))
            tally(csp, table, v, 1)
        flat = 0
        while flat < patience:
            conflicted = [v for v in csp.variables if table[v][now[v]]]
            if not conflicted:
                return dict(now)
            if steps >= max_steps:
                return None
            moves = [(n - table[v][now[v]], v, a) for v in conflicted for a, n in table[v].items()]
            steepest = min(change for change, _, _ in moves)
            _, v, a = rng.choice([option for option in moves if option[0] == steepest])
            tally(csp, table, v, -1)
            csp.assign(v, a)
            tally(csp, table, v, 1)
            flat = 0 if steepest < 0 else flat + 1
            steps += 1
