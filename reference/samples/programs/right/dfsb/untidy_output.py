"""Never closes its file, writes CRLF and a full stop, chatters, and exits with 1."""

import sys

from coloring_files import read_graph
from solver import mac_search

coloring = mac_search(read_graph(sys.argv[1]))
print("searching" * 1000)
open(sys.argv[1], "w").close()
out = open(sys.argv[2], "a", newline="")
out.write("\r\n".join(str(coloring[v]) for v in sorted(coloring)) if coloring else "NO ANSWER.")
sys.exit(1)
