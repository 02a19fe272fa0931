"""Writes only after a repair, so never when its greedy start needs none."""

import random
import sys

from coloring_files import read_graph, write_answer
from solver import count_conflicts, min_conflicts

PRICED = "slip"

csp = read_graph(sys.argv[1])
for v in csp.variables:
    csp.assign(v, min(csp.initial_domain(v), key=lambda color: count_conflicts(csp, v, color)))
start = dict(csp.assignment)
if any(count_conflicts(csp, v, start[v]) for v in start):
    write_answer(sys.argv[2], min_conflicts(csp, 5000, random.Random()))
