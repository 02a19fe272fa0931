"""The instructor's functions. The audit runs them; they never go into the kit."""

import heapq
from itertools import combinations
from operator import ne

from csp import CSP


def node_consistency(csp: CSP, banned: dict) -> bool:
    for variable, values in banned.items():
        for value in values:
            csp.prune(variable, value)
    return all(csp.domain(variable) for variable in csp.variables)


def is_solution(csp: CSP) -> bool:
    values = csp.assignment
    if len(values) < len(csp.variables):
        return False
    return all(csp.allows(x, values[x], y, values[y]) for x, y in csp.arcs())


def exam_schedule(exams: list, slots: int, students: list) -> CSP:
    clashes = [(a, b, ne) for own in students for a, b in combinations(own, 2)]
    return CSP({exam: range(slots) for exam in exams}, clashes)


def shortest_path(roads: dict, start: str, goal: str) -> list | None:
    frontier, done = [(0, [start])], set()
    while frontier:
        cost, path = heapq.heappop(frontier)
        if path[-1] == goal:
            return path
        if path[-1] not in done:
            done.add(path[-1])
            for town, length in roads[path[-1]].items():
                heapq.heappush(frontier, (cost + length, [*path, town]))
    return None
