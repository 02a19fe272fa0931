"""Backtracks in the order of the vertices, in either mode."""

import sys

from coloring_files import read_graph, write_answer
from solver import backtracking_search

PRICED = "wrong_method"

write_answer(sys.argv[2], backtracking_search(read_graph(sys.argv[1])))
