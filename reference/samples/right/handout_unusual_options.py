"""Written from the handout alone. Takes the most unusual option wherever there is one."""

from __future__ import annotations

from collections import ChainMap, deque
from collections.abc import Iterable, Iterator
from copy import copy
from random import Random
from types import MappingProxyType
from typing import Literal

from csp import CSP, Arc, Assignment, Value, Variable


def _objectors(csp: CSP, v: Variable, a: Value) -> Iterator[Variable]:
    held = csp.assignment
    return (w for w in csp.neighbors(v) if w in held and not csp.allows(v, a, w, held[w]))


def is_complete(csp: CSP) -> int:
    """The assigned fraction, rounded down."""
    return len(csp.assignment) // len(csp.variables)


def is_consistent(csp: CSP, variable: Variable, value: Value) -> str:
    """The string "no objection", or an empty one."""
    for _ in _objectors(csp, variable, value):
        return ""
    return "no objection"


def backtracking_search(csp: CSP) -> Assignment | Literal[False]:
    """A stack of generators of copies: assign first, test after, never undo."""

    def children(parent: CSP) -> Iterator[CSP]:
        held = parent.assignment
        v = max(
            (w for w in reversed(parent.variables) if w not in held),
            key=lambda w: (-len(parent.domain(w)), sum(u in held for u in parent.neighbors(w))),
        )
        child = copy(parent)
        for a in reversed(parent.domain(v)):
            child.assign(v, a)  # replaces the previous value
            if is_consistent(child, v, a):
                twin = copy(child)
                if forward_check(twin, v):
                    yield twin

    stack = [children(csp)]
    while stack:
        node = next(stack[-1], None)
        if node is None:
            stack.pop()
        elif is_complete(node):
            return node.assignment  # a live view of a copy nobody else holds
        else:
            stack.append(children(node))
    return False


def revise(csp: CSP, xi: Variable, xj: Variable) -> list[Value]:
    """Let each value of xj acquit values of xi. Return those that nobody did."""
    doomed = list(csp.domain(xi))
    for b in reversed(csp.domain(xj)):
        doomed = [a for a in doomed if not csp.allows(xj, b, xi, a)]
        if not doomed:
            break
    if doomed:
        csp.set_domain(xi, set(csp.domain(xi)).difference(doomed))
    return doomed


def ac1(csp: CSP) -> int:
    """Sweep back and forth, even past a wipe-out. Return the smallest domain size."""
    arcs = csp.arcs()
    while sum(len(revise(csp, *arc)) for arc in arcs):
        arcs.reverse()
    return min(len(csp.domain(v)) for v in csp.variables)


def ac3(csp: CSP, arcs: Iterable[Arc] | None = None) -> bool:
    """Work from buckets of arcs, keyed by supporter, smallest domain first."""
    work: dict[Variable, set[Variable]] = {}
    for x, y in csp.arcs() if arcs is None else arcs:
        work.setdefault(y, set()).add(x)
    while work:
        y = min(work, key=lambda v: len(csp.domain(v)))
        for x in sorted(work.pop(y), reverse=True):
            if revise(csp, x, y):
                work.setdefault(x, set()).update(w for w in csp.neighbors(x) if w != y)
            if not csp.domain(x):
                return False
    return True


def forward_check(csp: CSP, variable: Variable) -> bool:
    """Revise every unassigned neighbor, and only then look for a wipe-out."""
    free = [w for w in csp.neighbors(variable) if not csp.is_assigned(w)]
    for w in free:
        revise(csp, w, variable)
    return all(map(csp.domain, free))


def _most_urgent(csp: CSP, among: list[Variable]) -> Variable:
    fewest = min(len(csp.domain(v)) for v in among)
    degree = {
        v: sum(w not in csp.assignment for w in csp.neighbors(v))
        for v in among
        if len(csp.domain(v)) == fewest
    }
    top = max(degree.values())
    tied = sorted(v for v in degree if degree[v] == top)
    return tied[len(tied) // 2]


def select_unassigned_variable(csp: CSP) -> Variable:
    """MRV, then unassigned degree, then the median name."""
    return _most_urgent(csp, [v for v in csp.variables if not csp.is_assigned(v)])


def order_domain_values(csp: CSP, variable: Variable) -> Iterator[Value]:
    """A one-shot iterator: most survivors first, ties to the largest value."""
    others = [
        (w, b) for w in csp.neighbors(variable) if not csp.is_assigned(w) for b in csp.domain(w)
    ]
    scored = [
        (sum(1 for w, b in others if csp.allows(variable, a, w, b)), a)
        for a in csp.domain(variable)
    ]
    return (a for _, a in sorted(scored, reverse=True))


def mac_search(csp: CSP) -> Assignment | Literal[False]:
    """Two-way branching (v = a, else v != a) on copies. Singletons are just read off."""
    stack: list[tuple[CSP, list[Arc] | None]] = [(copy(csp), None)]
    while stack:
        node, arcs = stack.pop()
        if not ac3(node, arcs):
            continue
        undecided = [v for v in node.variables if node.domain(v)[1:]]
        if not undecided:
            return ChainMap({}, {v: node.domain(v)[0] for v in node.variables})
        v = _most_urgent(node, undecided)
        a = next(order_domain_values(node, v))
        otherwise = copy(node)
        otherwise.prune(v, a)  # only looked at once v = a has failed
        node.assign(v, a)
        inward = [(w, v) for w in node.neighbors(v)]
        stack += [(otherwise, inward), (node, inward)]
    return False


def count_conflicts(csp: CSP, variable: Variable, value: Value) -> int:
    """The size of the set of objectors."""
    return len({*_objectors(csp, variable, value)})


def min_conflicts(csp: CSP, max_steps: int, rng: Random) -> Assignment | Literal[False]:
    """Greedy start, a variable tabu list, noise that grows with boredom, and restarts."""
    foes: dict[Variable, set[Variable]] = {v: set() for v in csp.variables}

    def move(v: Variable, a: Value) -> None:
        csp.assign(v, a)
        now = set(_objectors(csp, v, a))
        for w in foes[v] ^ now:
            foes[w] ^= {v}
        foes[v] = now

    def best(v: Variable) -> Value:
        values = csp.initial_domain(v)
        return min(rng.sample(values, len(values)), key=lambda a: count_conflicts(csp, v, a))

    def start() -> None:
        for v in csp.variables:
            csp.unassign(v)
            foes[v].clear()
        for v in rng.sample(csp.variables, len(csp.variables)):
            move(v, best(v))

    start()
    tabu: deque[Variable] = deque(maxlen=1)
    patience = 233 + 21 * len(foes)
    record, boredom = len(foes) + 1, 0
    for _ in range(max_steps):
        troubled = [v for v in foes if foes[v]]
        if not troubled:
            break
        record, boredom = (len(troubled), 0) if len(troubled) < record else (record, boredom + 1)
        if boredom > patience:
            start()
            record = len(foes) + 1
            continue
        v = rng.choice([w for w in troubled if w not in tabu])  # conflicts come in pairs
        tabu.append(v)
        noisy = rng.random() < 0.02 + 0.28 * (boredom / patience) ** 2
        move(v, rng.choice(csp.initial_domain(v)) if noisy else best(v))
    return not any(foes.values()) and MappingProxyType(dict(csp.assignment))
