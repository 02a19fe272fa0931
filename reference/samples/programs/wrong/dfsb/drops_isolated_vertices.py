"""Knows only the vertices that appear in an edge."""

import sys

from coloring_files import read_graph, write_answer
from solver import mac_search

MISTAKES = ["program.isolated-vertex"]

csp = read_graph(sys.argv[1])
coloring = mac_search(csp)
write_answer(sys.argv[2], coloring and {v: c for v, c in coloring.items() if csp.neighbors(v)})
