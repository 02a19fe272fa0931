"""Writes the colors in the order in which it chose them."""

import sys

from coloring_files import read_graph, write_answer
from solver import mac_search

MISTAKES = ["program.line-order"]

coloring = mac_search(read_graph(sys.argv[1]))
write_answer(sys.argv[2], coloring and dict(enumerate(coloring.values())))
