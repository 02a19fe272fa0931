"""Prints its progress to both streams, and keeps a demonstration under a main guard."""

from __future__ import annotations

import sys
import time

from csp import CSP, Assignment, Variable
from solver import ac1, extend_consistent, is_complete, is_consistent, revise, unassigned_neighbors


def backtracking_search(csp: CSP, depth: int = 0) -> Assignment | None:
    if is_complete(csp):
        print("solved:", dict(csp.assignment))
        return dict(csp.assignment)
    variable = csp.variables[depth]
    for value in csp.domain(variable):
        if is_consistent(csp, variable, value):
            if depth < 6:
                print(f"{'  ' * depth}{variable!r} \u2190 {value!r}")
            csp.assign(variable, value)
            if solution := backtracking_search(csp, depth + 1):
                return solution
            csp.unassign(variable)
    if depth == 0:
        print("no solution", file=sys.stderr)
    return None


def forward_check(csp: CSP, variable: Variable) -> bool:
    print("forward check on", csp, flush=True)
    for other in unassigned_neighbors(csp, variable):
        if revise(csp, other, variable):
            sys.stdout.write(f"{other}: {csp.domain(other)} ")
        if not csp.domain(other):
            print("wipe-out!", file=sys.stderr)
            return False
    return True


def mac_search(csp: CSP) -> Assignment | None:
    print({"variables": len(csp.variables), "arcs": len(csp.arcs())})
    started = time.perf_counter()
    solution = extend_consistent(csp) if ac1(csp) else None
    print(f"MAC took {time.perf_counter() - started:.3f} s", file=sys.stderr)
    return solution


print("solver loaded")

if __name__ == "__main__":
    print(mac_search(CSP({"A": [1, 2], "B": [1, 2]}, [("A", "B", lambda a, b: a < b)])))
