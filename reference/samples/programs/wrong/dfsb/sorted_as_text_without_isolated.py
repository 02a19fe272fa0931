"""Sorts the vertices as text, and knows only those that appear in an edge."""

import sys

from coloring_files import read_graph, write_answer
from solver import mac_search

MISTAKES = ["program.line-order-and-isolated-vertex"]

csp = read_graph(sys.argv[1])
coloring = mac_search(csp)
lines = sorted(filter(csp.neighbors, csp.variables), key=str)
write_answer(sys.argv[2], coloring and {n: coloring[v] for n, v in enumerate(lines)})
