"""Keeps the vertices as text, so that 10 comes before 2."""

import sys

from coloring_files import read_graph, write_answer
from solver import mac_search

MISTAKES = ["program.line-order"]

coloring = mac_search(read_graph(sys.argv[1]))
write_answer(sys.argv[2], coloring and {str(v): color for v, color in coloring.items()})
