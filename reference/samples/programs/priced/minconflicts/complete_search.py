"""Backtracks, and repairs nothing."""

import sys

from coloring_files import read_graph, write_answer
from solver import mac_search

PRICED = "wrong_method"

write_answer(sys.argv[2], mac_search(read_graph(sys.argv[1])))
