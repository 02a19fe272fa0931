"""Takes no output file, and prints its answer."""

import sys

from coloring_files import read_graph
from solver import mac_search

PRICED = "slip"

source, mode = sys.argv[1:]
coloring = mac_search(read_graph(source))
print(coloring or "No answer")
