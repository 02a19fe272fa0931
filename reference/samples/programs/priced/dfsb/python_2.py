"""Right, but for two names that Python has dropped."""

import sys
import time

from coloring_files import read_graph, write_answer
from solver import mac_search

PRICED = "slip"

start = time.clock()
for _ in xrange(1):  # noqa: F821
    write_answer(sys.argv[2], mac_search(read_graph(sys.argv[1])))
print(time.clock() - start)
