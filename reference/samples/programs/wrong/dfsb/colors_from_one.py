"""Counts the colors from 1."""

import sys

from coloring_files import read_graph, write_answer
from solver import mac_search

coloring = mac_search(read_graph(sys.argv[1]))
write_answer(sys.argv[2], coloring and {v: color + 1 for v, color in coloring.items()})
