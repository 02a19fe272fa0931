"""CSP solver: systematic search, propagation and local search."""

import copy
import sys
from collections.abc import Iterable
from random import Random

from csp import CSP, Arc, Assignment, Value, Variable

STALL_LIMIT = 200


class ArcStack:
    """A stack that holds each arc at most once."""

    def __init__(self):
        self.elements = []
        self.members = set()

    def isEmpty(self):
        return len(self.elements) == 0

    def push(self, source, target):
        arc = (source, target)
        if arc not in self.members:
            self.members.add(arc)
            self.elements.append(arc)

    def pop(self):
        top = self.elements.pop()
        self.members.remove(top)
        return top


def sizeOf(csp, node):
    return len(csp.domain(node))


def filterByState(csp, nodes, assigned):
    matches = []
    for i in range(len(nodes)):
        if csp.is_assigned(nodes[i]) == assigned:
            matches.append(nodes[i])
    return matches


def indexOfSupport(csp, source, option, target):
    """@return index of the first compatible value of target, or -1"""
    partners = csp.domain(target)
    j = 0
    while j < len(partners):
        if csp.allows(source, option, target, partners[j]):
            return j
        j += 1
    return -1


def getCompatible(csp, source, option, target):
    partners = csp.domain(target)
    kept = []
    for j in range(len(partners)):
        if csp.allows(source, option, target, partners[j]):
            kept.append(partners[j])
    return kept


def getIncomingArcs(csp, node):
    adjacent = csp.neighbors(node)
    incoming = [None] * len(adjacent)
    for i in range(len(adjacent)):
        incoming[i] = (adjacent[i], node)
    return incoming


def hasEmptyDomain(csp):
    for i in range(len(csp.variables)):
        if sizeOf(csp, csp.variables[i]) == 0:
            return True
    return False


def is_complete(csp: CSP) -> bool:
    return len(csp.assignment) == len(csp.variables)


def is_consistent(csp: CSP, variable: Variable, value: Value) -> bool:
    return count_conflicts(csp, variable, value) == 0


def backtracking_search(csp: CSP) -> Assignment | None:
    n = len(csp.variables)
    cursor = [0] * n  # index of the next value to try on each level
    level = 0
    while level >= 0 and level < n:
        node = csp.variables[level]
        csp.unassign(node)
        options = csp.domain(node)
        k = cursor[level]
        while k < len(options) and not is_consistent(csp, node, options[k]):
            k += 1
        if k == len(options):
            cursor[level] = 0
            level -= 1
        else:
            csp.assign(node, options[k])
            cursor[level] = k + 1
            level += 1
    return None if level < 0 else dict(csp.assignment)


def revise(csp: CSP, xi: Variable, xj: Variable) -> bool:
    options = csp.domain(xi)
    for i in range(len(options) - 1, -1, -1):
        if indexOfSupport(csp, xi, options[i], xj) == -1:
            csp.prune(xi, options[i])
    return sizeOf(csp, xi) != len(options)


def ac1(csp: CSP) -> bool:
    allArcs = csp.arcs()
    while True:
        numRevisions = 0
        for i in range(len(allArcs)):
            if revise(csp, allArcs[i][0], allArcs[i][1]):
                numRevisions += 1
        if hasEmptyDomain(csp):
            return False
        if numRevisions == 0:
            return True


def pushAll(stack, arcList):
    for i in range(len(arcList)):
        stack.push(arcList[i][0], arcList[i][1])


def ac3(csp: CSP, arcs: Iterable[Arc] | None = None) -> bool:
    pending = ArcStack()
    pushAll(pending, csp.arcs() if arcs is None else list(arcs))
    while not pending.isEmpty():
        arc = pending.pop()
        if not revise(csp, arc[0], arc[1]):
            continue
        if sizeOf(csp, arc[0]) == 0:
            return False
        pushAll(pending, getIncomingArcs(csp, arc[0]))
    return True


def forward_check(csp: CSP, variable: Variable) -> bool:
    free = filterByState(csp, csp.neighbors(variable), False)
    for i in range(len(free)):
        csp.set_domain(free[i], getCompatible(csp, variable, csp.assignment[variable], free[i]))
    return not hasEmptyDomain(csp)


def getOpenDegree(csp, node):
    return len(filterByState(csp, csp.neighbors(node), False))


def compareVariables(csp, left, right):
    """@return a negative number if left should be assigned before right"""
    difference = sizeOf(csp, left) - sizeOf(csp, right)
    if difference != 0:
        return difference
    return getOpenDegree(csp, right) - getOpenDegree(csp, left)


def select_unassigned_variable(csp: CSP) -> Variable:
    free = filterByState(csp, csp.variables, False)
    minIndex = 0
    for i in range(1, len(free)):
        if compareVariables(csp, free[i], free[minIndex]) < 0:
            minIndex = i
    return free[minIndex]


def order_domain_values(csp: CSP, variable: Variable) -> list[Value]:
    options = csp.domain(variable)
    free = filterByState(csp, csp.neighbors(variable), False)
    ordered = []
    costs = []
    for i in range(len(options)):
        cost = 0
        for j in range(len(free)):
            cost += sizeOf(csp, free[j]) - len(getCompatible(csp, variable, options[i], free[j]))
        position = i  # insertion sort
        while position > 0 and costs[position - 1] > cost:
            position -= 1
        costs.insert(position, cost)
        ordered.insert(position, options[i])
    return ordered


def explore(state, startArcs):
    """Propagates, then branches. Every branch works on its own clone."""
    if not ac3(state, startArcs):
        return None
    if is_complete(state):
        return dict(state.assignment)
    node = select_unassigned_variable(state)
    options = order_domain_values(state, node)
    solution = None
    i = 0
    while solution is None and i < len(options):
        clone = copy.deepcopy(state)
        clone.assign(node, options[i])
        solution = explore(clone, getIncomingArcs(clone, node))
        i += 1
    return solution


def mac_search(csp: CSP) -> Assignment | None:
    return explore(csp, None)


def count_conflicts(csp: CSP, variable: Variable, value: Value) -> int:
    current = csp.assignment
    adjacent = csp.neighbors(variable)
    total = 0
    for i in range(len(adjacent)):
        node = adjacent[i]
        if node in current and not csp.allows(variable, value, node, current[node]):
            total += 1
    return total


def pickElement(items, rng):
    return items[rng.randrange(len(items))]


def randomizeAll(csp, rng):
    for i in range(len(csp.variables)):
        node = csp.variables[i]
        csp.assign(node, pickElement(csp.initial_domain(node), rng))


def getViolators(csp):
    violators = []
    for i in range(len(csp.variables)):
        node = csp.variables[i]
        if not is_consistent(csp, node, csp.assignment[node]):
            violators.append(node)
    return violators


def repair(csp, node, rng):
    options = list(csp.initial_domain(node))
    rng.shuffle(options)  # so that ties are broken at random
    scores = [0] * len(options)
    for i in range(len(options)):
        scores[i] = count_conflicts(csp, node, options[i])
    csp.assign(node, options[scores.index(min(scores))])


def min_conflicts(csp: CSP, max_steps: int, rng: Random) -> Assignment | None:
    randomizeAll(csp, rng)
    numRepairs = 0
    numStalled = 0
    record = sys.maxsize
    while True:
        violators = getViolators(csp)
        if len(violators) == 0:
            return dict(csp.assignment)
        if numRepairs >= max_steps:
            return None
        if len(violators) < record:
            record = len(violators)
            numStalled = 0
        if numStalled >= STALL_LIMIT:
            randomizeAll(csp, rng)
            record = sys.maxsize
        else:
            repair(csp, pickElement(violators, rng), rng)
            numRepairs += 1
            numStalled += 1
