"""Works from a dict of its own, mirrored with csp.assign; greedy restarts and 2% noise anywhere."""

from __future__ import annotations

from random import Random

from csp import CSP, Assignment, Value, Variable


def clashes(csp: CSP, state: dict[Variable, Value], x: Variable, a: Value) -> int:
    return sum(not csp.allows(x, a, y, state[y]) for y in csp.neighbors(x) if y in state)


def count_conflicts(csp: CSP, variable: Variable, value: Value) -> int:
    return clashes(csp, dict(csp.assignment), variable, value)


def backtracking_search(csp: CSP) -> Assignment | None:
    def extend(state: dict[Variable, Value]) -> dict[Variable, Value] | None:
        if len(state) == len(csp.variables):
            return state
        x = csp.variables[len(state)]
        for a in csp.domain(x):
            if not clashes(csp, state, x, a):
                csp.assign(x, a)
                if solution := extend({**state, x: a}):
                    return solution
                csp.unassign(x)
        return None

    return extend({})


def min_conflicts(csp: CSP, max_steps: int, rng: Random) -> Assignment | None:
    state = {}

    def put(x: Variable, a: Value) -> None:
        if x not in state or state[x] != a:
            state[x] = a
            csp.assign(x, a)

    def best(x: Variable) -> Value:
        return min(csp.initial_domain(x), key=lambda a: (clashes(csp, state, x, a), rng.random()))

    for step in range(max_steps + 1):
        if step % max(300, 30 * len(csp.variables)) == 0:
            while state:
                csp.unassign(state.popitem()[0])
            for x in rng.sample(csp.variables, len(csp.variables)):
                put(x, best(x))
            suspects = csp.variables
        conflicted = [x for x in suspects if clashes(csp, state, x, state[x])]
        if not conflicted:
            return state
        if step == max_steps:
            break
        if rng.random() < 0.02:
            x = rng.choice(csp.variables)
            put(x, rng.choice(csp.initial_domain(x)))
        else:
            x = rng.choice(conflicted)
            put(x, best(x))
        suspects = dict.fromkeys([*conflicted, x, *csp.neighbors(x)])
    return None
