"""Written from the handout alone. Optimized with bit sets, caches and no recursion."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterable
from random import Random

from csp import CSP, Arc, Assignment, Value, Variable

_NOISE = 0.04  # chance of a random move once min_conflicts stops improving


def _bits(mask: int) -> list[int]:
    """The positions of the set bits."""
    found = []
    while mask:
        low = mask & -mask
        found.append(low.bit_length() - 1)
        mask ^= low
    return found


class _Network:
    """One search's view of a problem: variables are indices, and domains are bit masks.

    adj[i] holds (j, asked, good) for each neighbor j. For value a of i, asked[a] masks the
    values of j tested so far, and good[a] those of them that go with a.
    """

    def __init__(self, csp: CSP) -> None:
        self.names = csp.variables
        self.allows = csp.allows
        self.values = [csp.domain(v) for v in self.names]
        index = {v: i for i, v in enumerate(self.names)}
        self.adj: list[list[tuple[int, list[int], list[int]]]] = [
            [(index[y], [0] * len(values), [0] * len(values)) for y in csp.neighbors(x)]
            for x, values in zip(self.names, self.values)
        ]
        self.tie = [len(self.names) - len(arcs) for arcs in self.adj]

    def full(self) -> list[int]:
        return [(1 << len(values)) - 1 for values in self.values]

    def smallest(self, dom: list[int], among: Iterable[int]) -> int:
        """MRV, with ties to the highest degree."""
        tie = self.tie
        return min([(dom[i].bit_count(), tie[i], i) for i in among])[2]

    def learn(self, i: int, a: int, j: int, new: int, asked: list[int], good: list[int]) -> None:
        """Test value a of i against the values `new` of j, and cache the answers."""
        allows, x, value = self.allows, self.names[i], self.values[i][a]
        y, others = self.names[j], self.values[j]
        asked[a] |= new
        found = good[a]
        while new:
            low = new & -new
            new ^= low
            if allows(x, value, y, others[low.bit_length() - 1]):
                found |= low
        good[a] = found

    def propagate(self, dom: list[int], dirty: set[int]) -> bool:
        """Restore arc consistency after the `dirty` variables changed. False on a wipe-out."""
        adj, learn = self.adj, self.learn
        while dirty:
            i = dirty.pop()
            mine = _bits(dom[i])
            for j, asked, good in adj[i]:
                unsupported = dom[j]
                for a in mine:
                    if new := unsupported & ~asked[a]:
                        learn(i, a, j, new, asked, good)
                    unsupported &= ~good[a]
                    if not unsupported:
                        break
                else:
                    dom[j] ^= unsupported
                    if not dom[j]:
                        return False
                    dirty.add(j)
        return True

    def least_constraining(self, dom: list[int], i: int) -> int:
        """LCV on arc-consistent domains, where one-value neighbors can lose nothing."""
        arcs = [(j, dom[j], s, g) for j, s, g in self.adj[i] if dom[j] & (dom[j] - 1)]
        best, bound = -1, 1 << 60
        for a in _bits(dom[i]):
            cost = 0
            for j, mask, asked, good in arcs:
                if new := mask & ~asked[a]:
                    self.learn(i, a, j, new, asked, good)
                cost += (mask & ~good[a]).bit_count()
                if cost >= bound:
                    break
            else:
                if not cost:
                    return a
                best, bound = a, cost
        return best


def is_complete(csp: CSP) -> bool:
    """Say whether every variable is assigned. Change nothing."""
    return len(csp.assignment) == len(csp.variables)


def is_consistent(csp: CSP, variable: Variable, value: Value) -> bool:
    """Say whether variable=value agrees with every assigned neighbor. Change nothing.

    The variable may be assigned already, to this value or to another.
    """
    held, allows = csp.assignment, csp.allows
    for y in csp.neighbors(variable):
        if y in held and not allows(variable, value, y, held[y]):
            return False
    return True


def backtracking_search(csp: CSP) -> Assignment | None:
    """Return a solution, or None if there is none, by plain depth-first backtracking.

    Make each choice with csp.assign, and never extend an inconsistent assignment.
    """
    net = _Network(csp)
    names, values, adj = csp.variables, net.values, net.adj
    dom = net.full()
    free = set(range(len(names)))
    stack: list[tuple[int, list[int]]] = []  # variable, domains without its tried values
    while free:
        i = net.smallest(dom, free)
        free.remove(i)
        stack.append((i, dom))
        while True:
            if not stack:
                return None
            i, saved = stack[-1]
            left = saved[i]
            if not left:
                stack.pop()
                free.add(i)
                csp.unassign(names[i])
                continue
            bit = left & -left
            saved[i] = left ^ bit
            a = bit.bit_length() - 1
            dom = saved[:]
            for j, asked, good in adj[i]:  # forward checking, on the private masks
                if j in free:
                    if new := dom[j] & ~asked[a]:
                        net.learn(i, a, j, new, asked, good)
                    dom[j] &= good[a]
                    if not dom[j]:
                        break
            else:
                csp.assign(names[i], values[i][a])
                break
    return dict(csp.assignment)


def revise(csp: CSP, xi: Variable, xj: Variable) -> bool:
    """Remove from xi exactly the values with no support in xj. Say whether any went."""
    allows, others = csp.allows, csp.domain(xj)
    changed = False
    for a in csp.domain(xi):
        for b in others:
            if allows(xi, a, xj, b):
                break
        else:
            csp.prune(xi, a)
            changed = True
    return changed


def ac1(csp: CSP) -> bool:
    """Sweep all arcs until nothing changes. Return False if a domain empties, else True."""
    arcs = csp.arcs()
    changed = True
    while changed:
        changed = False
        for x, y in arcs:
            if revise(csp, x, y):
                if not csp.domain(x):
                    return False
                changed = True
    return all(map(csp.domain, csp.variables))


def ac3(csp: CSP, arcs: Iterable[Arc] | None = None) -> bool:
    """Reach arc consistency from a work list. Return False if a domain empties, else True.

    Start from `arcs`: None means all arcs, and [] means none.
    The arc (xi, xj) means: revise xi against xj.
    """
    queue = deque(dict.fromkeys(csp.arcs() if arcs is None else arcs))
    if arcs is not None and not queue:
        return True
    waiting = set(queue)
    while queue:
        x, y = arc = queue.popleft()
        waiting.remove(arc)
        if revise(csp, x, y):
            if not csp.domain(x):
                return False
            for z in csp.neighbors(x):
                if z != y and (z, x) not in waiting:
                    waiting.add((z, x))
                    queue.append((z, x))
    return all(map(csp.domain, csp.variables))


def forward_check(csp: CSP, variable: Variable) -> bool:
    """Prune the unassigned neighbors of a variable just assigned, and no further.

    Return False if a domain empties, else True.
    """
    held, allows = csp.assignment, csp.allows
    a = held[variable]
    for y in csp.neighbors(variable):
        if y not in held:
            for b in csp.domain(y):
                if not allows(variable, a, y, b):
                    csp.prune(y, b)
            if not csp.domain(y):
                return False
    return True


def select_unassigned_variable(csp: CSP) -> Variable:
    """Return the unassigned variable with the fewest values left (MRV). Change nothing.

    Ties go to the highest degree.
    """
    held = csp.assignment
    return min(
        (v for v in csp.variables if v not in held),
        key=lambda v: (len(csp.domain(v)), -len(csp.neighbors(v))),
    )


def order_domain_values(csp: CSP, variable: Variable) -> list[Value]:
    """Return the values left, least constraining first (LCV). Change nothing.

    A value's cost is how many values it rules out in the unassigned neighbors' domains.
    """
    held, allows = csp.assignment, csp.allows
    pairs = [(y, b) for y in csp.neighbors(variable) if y not in held for b in csp.domain(y)]
    return sorted(
        csp.domain(variable),
        key=lambda a: len([1 for y, b in pairs if not allows(variable, a, y, b)]),
    )


def mac_search(csp: CSP) -> Assignment | None:
    """Return a solution, or None if there is none, by backtracking with MRV and LCV.

    Make each choice with csp.assign, and have arc-consistent domains at every choice.
    """
    net = _Network(csp)
    names, values = csp.variables, net.values
    everyone = range(len(names))
    dom = net.full()
    shown = dom[:]  # the domains as csp has them; brought up to date only before assigning
    stack: list[tuple[int, int, list[int]]] = []
    alive = net.propagate(dom, set(everyone))
    while True:
        while not alive:  # take back the last choice and prune its value
            if not stack:
                return None
            i, a, shown = stack.pop()
            csp.rollback()
            dom = shown[:]
            dom[i] ^= 1 << a
            alive = net.propagate(dom, {i})
        for i in everyone:
            if gone := shown[i] ^ dom[i]:
                for b in _bits(gone):
                    csp.prune(names[i], values[i][b])
        undecided = [i for i, mask in enumerate(dom) if mask & (mask - 1)]
        if not undecided:
            for i in everyone:
                if not csp.is_assigned(names[i]):
                    csp.assign(names[i], values[i][dom[i].bit_length() - 1])
            return dict(csp.assignment)
        i = net.smallest(dom, undecided)
        a = net.least_constraining(dom, i)
        stack.append((i, a, dom[:]))
        csp.begin_transaction()
        csp.assign(names[i], values[i][a])
        dom[i] = 1 << a
        shown = dom[:]
        alive = net.propagate(dom, {i})


def count_conflicts(csp: CSP, variable: Variable, value: Value) -> int:
    """Count the assigned neighbors that disagree with variable=value. Change nothing."""
    held, allows = csp.assignment, csp.allows
    count = 0
    for y in csp.neighbors(variable):
        if y in held and not allows(variable, value, y, held[y]):
            count += 1
    return count


def min_conflicts(csp: CSP, max_steps: int, rng: Random) -> Assignment | None:
    """Return a solution, or None after max_steps repairs of a full assignment.

    Make each move with csp.assign, and take values from csp.initial_domain.
    The textbook version gets stuck in local minima; yours must get out of them.
    """
    allows = csp.allows
    order = list(csp.variables)
    now: dict[Variable, Value] = {}
    foes: dict[Variable, set[Variable]] = {}  # the neighbors each variable clashes with
    hot: list[Variable] = []  # the conflicted variables, with O(1) add, remove and pick
    place: dict[Variable, int] = {}

    def best_value(x: Variable, bound: int) -> Value:
        """A random value of fewest conflicts, given that one has at most `bound`."""
        others = [(y, now[y]) for y in csp.neighbors(x) if y in now]
        options = list(csp.initial_domain(x))
        rng.shuffle(options)
        best = options[0]
        for a in options:
            count = 0
            for y, b in others:
                if not allows(x, a, y, b):
                    count += 1
                    if count > bound:
                        break
            else:
                if not count:
                    return a
                best, bound = a, count - 1
        return best

    def refresh(x: Variable) -> None:
        if foes[x]:
            if x not in place:
                place[x] = len(hot)
                hot.append(x)
        elif x in place:
            k, last = place.pop(x), hot.pop()
            if k < len(hot):
                hot[k], place[last] = last, k

    def move(x: Variable, a: Value) -> None:
        csp.assign(x, a)
        if x in now and now[x] == a:
            return
        now[x] = a
        new = {y for y in csp.neighbors(x) if y in now and not allows(x, a, y, now[y])}
        for y in sorted(new ^ foes[x]):  # sorted, so that a seed fixes the run
            foes[y] ^= {x}
            refresh(y)
        foes[x] = new
        refresh(x)

    def restart() -> None:
        now.clear()
        hot.clear()
        place.clear()
        foes.update((x, set()) for x in order)
        rng.shuffle(order)
        for x in order:
            move(x, best_value(x, len(order)))

    restart()
    patience = max(200, 100 * len(order))
    record, idle = len(hot), 0
    for _ in range(max_steps):
        if not hot:
            break
        if idle >= patience:
            restart()
            record, idle = len(hot), 0
            continue
        x = rng.choice(hot)
        if idle > len(hot) and rng.random() < _NOISE:
            move(x, rng.choice(csp.initial_domain(x)))
        else:
            move(x, best_value(x, len(foes[x])))
        idle += 1
        if len(hot) < record:
            record, idle = len(hot), 0
    return None if hot else dict(now)
