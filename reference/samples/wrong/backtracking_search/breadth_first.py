"""Keeps its copies in a queue."""

from __future__ import annotations

import copy
from collections import deque

from csp import CSP, Assignment
from solver import is_complete, is_consistent


def backtracking_search(csp: CSP) -> Assignment | None:
    waiting = deque([csp])
    while waiting:
        state = waiting.popleft()
        if is_complete(state):
            return dict(state.assignment)
        variable = state.variables[len(state.assignment)]
        for value in state.domain(variable):
            if is_consistent(state, variable, value):
                waiting.append(copy.deepcopy(state))
                waiting[-1].assign(variable, value)
    return None
