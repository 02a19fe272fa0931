"""Raises its limits, and searches in a thread that it does not wait for."""

import sys
import threading

from coloring_files import read_graph, write_answer
from solver import mac_search


def main() -> None:
    write_answer(sys.argv[2], mac_search(read_graph(sys.argv[1])))


sys.setrecursionlimit(10**6)
threading.stack_size(64 * 2**20)
threading.Thread(target=main).start()
