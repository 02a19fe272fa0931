"""Writes the colors in the order in which the file first mentions the vertices."""

import random
import sys

from coloring_files import read_graph, write_answer
from solver import min_conflicts

MISTAKES = ["program.line-order"]

csp = read_graph(sys.argv[1])
coloring = min_conflicts(csp, 5000, random.Random())
with open(sys.argv[1]) as file:
    lines = dict.fromkeys([*map(int, file.read().split()[3:]), *csp.variables])
write_answer(sys.argv[2], coloring and {n: coloring[v] for n, v in enumerate(lines)})
