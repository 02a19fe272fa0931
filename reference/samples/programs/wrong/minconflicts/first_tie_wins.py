"""Always takes the first of the best colors."""

import random
import sys

from coloring_files import read_graph, write_answer
from solver import count_conflicts, move, start_afresh

MISTAKES = ["program.sticks"]

csp, rng = read_graph(sys.argv[1]), random.Random()
conflicted = start_afresh(csp, rng)
for _ in range(2000):
    if conflicted:
        v = rng.choice(sorted(conflicted))
        best = min(csp.initial_domain(v), key=lambda color: count_conflicts(csp, v, color))
        move(csp, v, best, conflicted)
write_answer(sys.argv[2], None if conflicted else csp.assignment)
