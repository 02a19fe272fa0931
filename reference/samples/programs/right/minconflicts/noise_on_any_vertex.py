"""Gives any vertex at all a random color 20 % of the time, and takes the first of the best."""

import random
import sys

from coloring_files import read_graph, write_answer
from solver import count_conflicts, move, start_afresh

csp = read_graph(sys.argv[1])
conflicted = start_afresh(csp, random.Random())
while conflicted:
    if random.random() < 0.2:
        v = random.choice(csp.variables)
        color = random.choice(csp.initial_domain(v))
    else:
        v = random.choice(sorted(conflicted))
        color = min(csp.initial_domain(v), key=lambda a: count_conflicts(csp, v, a))
    move(csp, v, color, conflicted)
write_answer(sys.argv[2], csp.assignment)
