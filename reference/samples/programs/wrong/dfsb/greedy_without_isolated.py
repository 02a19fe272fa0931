"""Takes the first free color and never goes back, and knows only the vertices of the edges."""

import sys

from coloring_files import read_graph, write_answer

MISTAKES = ["program.false-no-answer-and-isolated-vertex"]

csp = read_graph(sys.argv[1])
given: dict[object, object] = {}
for v in filter(csp.neighbors, csp.variables):
    taken = [given.get(u) for u in csp.neighbors(v)]
    given[v] = next((color for color in csp.domain(v) if color not in taken), None)
write_answer(sys.argv[2], None if None in given.values() else given)
