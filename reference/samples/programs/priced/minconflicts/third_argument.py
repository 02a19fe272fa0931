"""Wants a mode, as dfsb.py does."""

import random
import sys

from coloring_files import read_graph, write_answer
from solver import min_conflicts

PRICED = "slip"

source, target, mode = sys.argv[1:]
write_answer(target, min_conflicts(read_graph(source), 5000, random.Random()))
