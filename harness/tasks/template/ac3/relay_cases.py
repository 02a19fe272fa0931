"""Cases that show what a work list re-queues, in whatever order it takes its arcs.

A source takes one value from a relay, and that was the only support of one value of a leaf.
"""

from dataclasses import replace
from itertools import permutations
from random import Random

from cspgrade import Case
from cspgrade.cases import Constraint, Shape, problem_of

SIZE, RELAY = 3, 1


def build_relay(shape: Shape, rng: Random) -> Case:
    """The leaf comes first or last, so that a queue, or else a stack, meets it too early."""
    leaf, source = rng.sample((0, 2), 2)
    # The first values of relay and leaf clash and stay, so every revision asks about that pair.
    constraints: dict[int, Constraint] = {
        leaf: (RELAY, [{1}, {0}, {2}], leaf),
        source: (RELAY, [{0, 1, 2}, {0, 1, 2}, set()], source),
    }
    domains = [rng.sample(shape.values(5), 3) for _ in range(SIZE)]
    names = replace(shape, ragged=True).names(2 * SIZE, rng)[:SIZE]
    problem = problem_of(domains, [constraints[0], constraints[2]], names)
    return Case.of(problem, watched=[names[RELAY], names[leaf]])


def build_cascade(shape: Shape, rng: Random) -> Case:
    """A source, a relay and two leaves in each of their orders, all set off by variable 0.

    Each leaf also has a slack arc to its source, which is no substitute for the one to its relay.
    """
    constraints: list[Constraint] = []
    size = 1
    for order in permutations(("source", "relay", "leaf")):
        roles = [role for role in order for _ in range(1 + (role == "leaf"))]
        source, relay, first_leaf = (size + roles.index(r) for r in ("source", "relay", "leaf"))
        constraints += [(0, "!=", source), (source, "==", relay)]
        for leaf in (first_leaf, first_leaf + 1):
            constraints += [(relay, "==", leaf), (source, [{0, 1}, {0, 1}], leaf)]
        size += len(roles)
    rng.shuffle(constraints)
    values = shape.values(2)
    domains = [[rng.choice(values)], *[values] * (size - 1)]
    return Case.of(problem_of(domains, constraints, shape.names(size, rng)))
