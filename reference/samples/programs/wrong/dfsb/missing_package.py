"""Needs a package that the course does not have."""

import sys

import networkx

from coloring_files import read_graph, write_answer
from solver import mac_search

MISTAKES = ["program.missing-package"]

print(networkx.__version__)
write_answer(sys.argv[2], mac_search(read_graph(sys.argv[1])))
