"""Prints its verdict in place of writing it."""

import sys

from coloring_files import read_graph, write_answer
from solver import mac_search

MISTAKES = ["program.no-output-when-unsolvable"]

coloring = mac_search(read_graph(sys.argv[1]))
if coloring:
    write_answer(sys.argv[2], coloring)
else:
    print("No answer")
