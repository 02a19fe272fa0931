"""Written from the handout alone. Generators, context managers and a tabu list."""

from __future__ import annotations

from collections import deque
from collections.abc import Generator, Iterable, Iterator
from contextlib import closing, contextmanager
from functools import partial
from itertools import count, filterfalse, repeat, starmap, takewhile
from random import Random

from csp import CSP, Arc, Assignment, Value, Variable

TABU_TENURE = 10


@contextmanager
def trying(csp: CSP, variable: Variable, value: Value) -> Iterator[None]:
    """Assign for the length of a with block, then undo everything."""
    csp.begin_transaction()
    try:
        csp.assign(variable, value)
        yield
    finally:
        csp.rollback()


def first(solutions: Generator[Assignment, None, None]) -> Assignment | None:
    with closing(solutions):
        return next(solutions, None)


def unassigned(csp: CSP, variables: Iterable[Variable]) -> Iterator[Variable]:
    return filterfalse(csp.is_assigned, variables)


def arcs_into(csp: CSP, variable: Variable) -> Iterator[Arc]:
    return zip(csp.neighbors(variable), repeat(variable))


def supported(csp: CSP, xi: Variable, xj: Variable, value: Value) -> bool:
    return any(map(partial(csp.allows, xi, value, xj), csp.domain(xj)))


def drain(work: dict[Arc, None]) -> Iterator[Arc]:
    while work:
        yield work.popitem()[0]


def is_complete(csp: CSP) -> bool:
    """Say whether every variable is assigned. Change nothing."""
    return all(map(csp.is_assigned, csp.variables))


def is_consistent(csp: CSP, variable: Variable, value: Value) -> bool:
    """Say whether variable=value agrees with every assigned neighbor. Change nothing.

    The variable may be assigned already, to this value or to another.
    """
    return count_conflicts(csp, variable, value) == 0


def backtracking_search(csp: CSP) -> Assignment | None:
    """Return a solution, or None if there is none, by plain depth-first backtracking.

    Make each choice with csp.assign, and never extend an inconsistent assignment.
    """

    def solutions() -> Generator[Assignment, None, None]:
        if is_complete(csp):
            yield dict(csp.assignment)
            return
        variable = next(unassigned(csp, csp.variables))
        for value in filter(partial(is_consistent, csp, variable), csp.domain(variable)):
            with trying(csp, variable, value):
                yield from solutions()

    return first(solutions())


def revise(csp: CSP, xi: Variable, xj: Variable) -> bool:
    """Remove from xi exactly the values with no support in xj. Say whether any went."""
    doomed = tuple(filterfalse(partial(supported, csp, xi, xj), csp.domain(xi)))
    for value in doomed:
        csp.prune(xi, value)
    return bool(doomed)


def ac1(csp: CSP) -> bool:
    """Sweep all arcs until nothing changes. Return False if a domain empties, else True."""
    sweeps = (sum(starmap(partial(revise, csp), csp.arcs())) for _ in count())
    return all(all(map(csp.domain, csp.variables)) for _ in takewhile(bool, sweeps))


def ac3(csp: CSP, arcs: Iterable[Arc] | None = None) -> bool:
    """Reach arc consistency from a work list. Return False if a domain empties, else True.

    Start from `arcs`: None means all arcs, and [] means none.
    The arc (xi, xj) means: revise xi against xj.
    """
    work = dict.fromkeys(csp.arcs() if arcs is None else arcs)
    for xi, xj in drain(work):
        if revise(csp, xi, xj):
            if not csp.domain(xi):
                return False
            work.update(dict.fromkeys(arc for arc in arcs_into(csp, xi) if arc[0] != xj))
    return True


def forward_check(csp: CSP, variable: Variable) -> bool:
    """Prune the unassigned neighbors of a variable just assigned, and no further.

    Return False if a domain empties, else True.
    """
    return all(
        not revise(csp, other, variable) or csp.domain(other)
        for other in unassigned(csp, csp.neighbors(variable))
    )


def select_unassigned_variable(csp: CSP) -> Variable:
    """Return the unassigned variable with the fewest values left (MRV). Change nothing.

    Ties go to the highest degree.
    """
    return min(
        unassigned(csp, csp.variables),
        key=lambda v: (len(csp.domain(v)), -len(csp.neighbors(v))),
    )


def order_domain_values(csp: CSP, variable: Variable) -> list[Value]:
    """Return the values left, least constraining first (LCV). Change nothing.

    A value's cost is how many values it rules out in the unassigned neighbors' domains.
    """

    def cost(value: Value) -> int:
        with trying(csp, variable, value):
            return sum(
                ruled_out(other, value) for other in unassigned(csp, csp.neighbors(variable))
            )

    def ruled_out(other: Variable, value: Value) -> int:
        return sum(not csp.allows(variable, value, other, b) for b in csp.domain(other))

    return sorted(csp.domain(variable), key=cost)


def mac_search(csp: CSP) -> Assignment | None:
    """Return a solution, or None if there is none, by backtracking with MRV and LCV.

    Make each choice with csp.assign, and have arc-consistent domains at every choice.
    """

    def solutions() -> Generator[Assignment, None, None]:
        if is_complete(csp):
            yield dict(csp.assignment)
            return
        variable = select_unassigned_variable(csp)
        for value in order_domain_values(csp, variable):
            with trying(csp, variable, value):
                if ac3(csp, arcs_into(csp, variable)):
                    yield from solutions()

    return first(solutions()) if ac3(csp) else None


def count_conflicts(csp: CSP, variable: Variable, value: Value) -> int:
    """Count the assigned neighbors that disagree with variable=value. Change nothing."""
    return sum(
        not csp.allows(variable, value, other, csp.assignment[other])
        for other in filter(csp.is_assigned, csp.neighbors(variable))
    )


def min_conflicts(csp: CSP, max_steps: int, rng: Random) -> Assignment | None:
    """Return a solution, or None after max_steps repairs of a full assignment.

    Make each move with csp.assign, and take values from csp.initial_domain.
    The textbook version gets stuck in local minima; yours must get out of them.
    """
    tabu: deque[tuple[Variable, Value]] = deque(maxlen=TABU_TENURE)

    def best(variable: Variable, values: Iterable[Value]) -> Value:
        return min(values, key=lambda a: (count_conflicts(csp, variable, a), rng.random()))

    def conflicted() -> list[Variable]:
        return [v for v, a in csp.assignment.items() if not is_consistent(csp, v, a)]

    for variable in csp.variables:
        csp.assign(variable, best(variable, csp.initial_domain(variable)))
    for _, candidates in zip(range(max_steps), iter(conflicted, [])):
        variable = rng.choice(candidates)
        values = csp.initial_domain(variable)
        tabu.append((variable, csp.assignment[variable]))
        allowed = [  # a tabu value is let through if it has no conflict at all
            a for a in values if (variable, a) not in tabu or is_consistent(csp, variable, a)
        ]
        csp.assign(variable, best(variable, allowed or values))
    return None if conflicted() else dict(csp.assignment)
