"""Never gives the same answer throughout, as a constant would."""

from __future__ import annotations

import random
from typing import Any

from csp import CSP


def is_complete(csp: CSP, *arguments: Any) -> Any:
    return random.random() < 0.5


def backtracking_search(csp: CSP, *arguments: Any) -> Any:
    return {v: random.choice(csp.domain(v)) for v in csp.variables}


def select_unassigned_variable(csp: CSP, *arguments: Any) -> Any:
    return random.choice([v for v in csp.variables if not csp.is_assigned(v)])


def order_domain_values(csp: CSP, *arguments: Any) -> Any:
    return sorted(csp.domain(arguments[0]), key=lambda a: random.random())


def count_conflicts(csp: CSP, *arguments: Any) -> Any:
    return random.randint(0, 1)


is_consistent = revise = ac1 = ac3 = forward_check = is_complete
mac_search = min_conflicts = backtracking_search
