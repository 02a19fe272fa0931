"""My solver: each algorithm is an object, and searches copy instead of undoing."""

import copy
from collections import deque


class Inspector:
    """Answers questions about a problem without touching it."""

    def __init__(self, problem):
        self.problem = problem

    def clashes(self, variable, value):
        total = 0
        chosen = self.problem.assignment
        for other in self.problem.neighbors(variable):
            if other in chosen and not self.problem.allows(variable, value, other, chosen[other]):
                total += 1
        return total

    def open_variables(self):
        return [name for name in self.problem.variables if not self.problem.is_assigned(name)]

    def priority(self, variable):
        return len(self.problem.domain(variable)), -len(self.problem.neighbors(variable))

    def values_left_after(self, variable, value):
        trial = copy.deepcopy(self.problem)
        remaining = 0
        trial.set_domain(variable, [value])
        for other in trial.neighbors(variable):
            if not trial.is_assigned(other):
                Propagator(trial).filter(other, variable)
                remaining += len(trial.domain(other))
        return remaining


class Propagator:
    """Removes values that cannot be used."""

    def __init__(self, problem):
        self.problem = problem

    def filter(self, target, source):
        removed = False
        partners = self.problem.domain(source)
        for value in self.problem.domain(target):
            for partner in partners:
                if self.problem.allows(target, value, source, partner):
                    break
            else:
                self.problem.prune(target, value)
                removed = True
        return removed

    def wiped_out(self):
        return any(len(self.problem.domain(name)) == 0 for name in self.problem.variables)

    def sweep(self):
        dirty = True
        while dirty:
            dirty = False
            for target, source in self.problem.arcs():
                if revise(self.problem, target, source):
                    dirty = True
            if self.wiped_out():
                return False
        return True

    def drain(self, agenda):
        while agenda:
            target, source = agenda.take()
            if not revise(self.problem, target, source):
                continue
            if len(self.problem.domain(target)) == 0:
                return False
            for other in self.problem.neighbors(target):
                if other != source:
                    agenda.put((other, target))
        return True


class Agenda:
    """A queue of arcs without duplicates."""

    def __init__(self, arcs):
        self.line = deque()
        self.waiting = set()
        for arc in arcs:
            self.put(tuple(arc))

    def __len__(self):
        return len(self.line)

    def put(self, arc):
        if arc not in self.waiting:
            self.waiting.add(arc)
            self.line.append(arc)

    def take(self):
        arc = self.line.popleft()
        self.waiting.remove(arc)
        return arc


class SearchNode:
    """A node of the search tree. It owns its own copy of the problem."""

    def __init__(self, state):
        self.state = state

    def child(self, variable, value):
        node = copy.deepcopy(self)
        node.state.assign(variable, value)
        return node

    def solve(self):
        if is_complete(self.state):
            return copy.deepcopy(self.state.assignment)
        for node in self.children():
            answer = node.solve()
            if answer:
                return answer
        return None


class PlainNode(SearchNode):
    def children(self):
        variable = Inspector(self.state).open_variables()[0]
        for value in self.state.domain(variable):
            if is_consistent(self.state, variable, value):
                yield self.child(variable, value)


class MacNode(SearchNode):
    def children(self):
        variable = select_unassigned_variable(self.state)
        for value in order_domain_values(self.state, variable):
            node = self.child(variable, value)
            if ac3(node.state, [(other, variable) for other in node.state.neighbors(variable)]):
                yield node


class Repairer:
    """Min-conflicts that starts over on a fresh copy when it stops making progress."""

    PATIENCE = 200

    def __init__(self, problem, rng):
        self.blank = problem
        self.rng = rng
        self.restart()

    def restart(self):
        self.state = copy.deepcopy(self.blank)
        for name in self.state.variables:
            self.state.assign(name, self.rng.choice(self.state.initial_domain(name)))
        self.find_trouble()
        self.record = len(self.trouble)
        self.stalled = 0

    def find_trouble(self):
        self.trouble = []
        for name in self.state.variables:
            if count_conflicts(self.state, name, self.state.assignment[name]):
                self.trouble.append(name)

    def repair(self):
        name = self.rng.choice(self.trouble)
        options = list(self.state.initial_domain(name))
        self.rng.shuffle(options)
        self.state.assign(name, min(options, key=lambda o: count_conflicts(self.state, name, o)))
        self.find_trouble()
        self.stalled += 1
        if len(self.trouble) < self.record:
            self.record = len(self.trouble)
            self.stalled = 0

    def run(self, budget):
        while self.trouble and budget > 0:
            if self.stalled >= self.PATIENCE:
                self.restart()
            else:
                self.repair()
                budget -= 1
        if self.trouble:
            return None
        return copy.deepcopy(self.state.assignment)


def is_complete(csp):
    return len(csp.assignment) == len(csp.variables)


def is_consistent(csp, variable, value):
    return Inspector(csp).clashes(variable, value) == 0


def backtracking_search(csp):
    return PlainNode(copy.deepcopy(csp)).solve()


def revise(csp, xi, xj):
    return Propagator(csp).filter(xi, xj)


def ac1(csp):
    return Propagator(csp).sweep()


def ac3(csp, arcs=None):
    if arcs is None:
        arcs = csp.arcs()
    return Propagator(csp).drain(Agenda(arcs))


def forward_check(csp, variable):
    propagator = Propagator(csp)
    for other in csp.neighbors(variable):
        if not csp.is_assigned(other):
            propagator.filter(other, variable)
    return not propagator.wiped_out()


def select_unassigned_variable(csp):
    inspector = Inspector(csp)
    return min(inspector.open_variables(), key=inspector.priority)


def order_domain_values(csp, variable):
    inspector = Inspector(csp)
    values = list(csp.domain(variable))
    values.sort(key=lambda value: inspector.values_left_after(variable, value), reverse=True)
    return values


def mac_search(csp):
    root = MacNode(copy.deepcopy(csp))
    if not ac3(root.state):
        return None
    return root.solve()


def count_conflicts(csp, variable, value):
    return Inspector(csp).clashes(variable, value)


def min_conflicts(csp, max_steps, rng):
    return Repairer(csp, rng).run(max_steps)
