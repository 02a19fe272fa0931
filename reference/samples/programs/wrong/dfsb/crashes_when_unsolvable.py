"""Takes None for a coloring."""

import sys

from coloring_files import read_graph, write_answer
from solver import mac_search

MISTAKES = ["program.no-output-when-unsolvable"]

coloring = mac_search(read_graph(sys.argv[1]))
write_answer(sys.argv[2], dict(coloring))
