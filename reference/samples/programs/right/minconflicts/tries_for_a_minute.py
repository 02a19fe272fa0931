"""Restarts until 60 seconds are over."""

import random
import sys
import time

from coloring_files import read_graph, write_answer
from solver import min_conflicts

csp, rng = read_graph(sys.argv[1]), random.Random()
start, coloring = time.time(), None
while coloring is None and time.time() - start < 60:
    coloring = min_conflicts(csp, 5000, rng)
write_answer(sys.argv[2], coloring)
