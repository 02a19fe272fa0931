"""Stores each edge for its first vertex only."""

import sys

from coloring_files import read_graph, write_answer
from csp import CSP
from solver import mac_search

csp = read_graph(sys.argv[1])
with open(sys.argv[1]) as file:
    edges = [tuple(map(int, line.split())) for line in file][1:]
seen = [(u, v, int.__ne__) for u, v in edges if u > v]
write_answer(sys.argv[2], mac_search(CSP({v: csp.domain(v) for v in csp.variables}, seen)))
