"""Usage: python minconflicts.py INPUT OUTPUT"""

import sys
from random import Random

from coloring_files import read_graph, write_answer
from solver import min_conflicts

STEPS_PER_VERTEX = 2000

if __name__ == "__main__":
    source, target = sys.argv[1:]
    csp = read_graph(source)
    write_answer(target, min_conflicts(csp, STEPS_PER_VERTEX * len(csp.variables), Random()))
