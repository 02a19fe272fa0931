"""Writes its last assignment, proper or not."""

import random
import sys

from coloring_files import read_graph, write_answer
from solver import min_conflicts

csp, rng = read_graph(sys.argv[1]), random.Random()
min_conflicts(csp, 3000, rng)
write_answer(sys.argv[2], csp.assignment)
