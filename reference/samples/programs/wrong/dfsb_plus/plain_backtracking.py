"""Never reads the mode, and backtracks in a fixed order of degree."""

import sys

from coloring_files import read_graph, write_answer

csp = read_graph(sys.argv[1])
neighbors = {v: list(csp.neighbors(v)) for v in csp.variables}
order = sorted(neighbors, key=lambda v: -len(neighbors[v]))
colors = list(csp.domain(order[0]))
given: dict[object, object] = {}


def search(depth: int) -> bool:
    if depth == len(order):
        return True
    taken = {given.get(u) for u in neighbors[order[depth]]}
    for color in colors:
        if color not in taken:
            given[order[depth]] = color
            if search(depth + 1):
                return True
            del given[order[depth]]
    return False


write_answer(sys.argv[2], given if search(0) else None)
