"""Usage: python dfsb.py INPUT OUTPUT MODE, where mode 0 is plain DFSB and 1 is DFSB++."""

import sys

from coloring_files import read_graph, write_answer
from solver import backtracking_search, mac_search

if __name__ == "__main__":
    source, target, mode = sys.argv[1:]
    csp = read_graph(source)
    sys.setrecursionlimit(1000 + 2 * len(csp.variables))
    write_answer(target, mac_search(csp) if mode == "1" else backtracking_search(csp))
