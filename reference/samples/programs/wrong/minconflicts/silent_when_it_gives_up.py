"""Writes only if it has a coloring."""

import random
import sys

from coloring_files import read_graph, write_answer
from solver import min_conflicts

MISTAKES = ["program.no-output-when-unsolvable"]

csp, rng = read_graph(sys.argv[1]), random.Random()
if coloring := min_conflicts(csp, 3000, rng):
    write_answer(sys.argv[2], coloring)
