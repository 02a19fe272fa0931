"""Keeps what a failed choice pruned."""

import sys

from coloring_files import read_graph, write_answer
from csp import CSP
from solver import mac_search

MISTAKES = ["program.false-no-answer"]

CSP.rollback = lambda csp: None
write_answer(sys.argv[2], mac_search(read_graph(sys.argv[1])))
