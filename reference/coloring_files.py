"""What the two reference programs share: reading a graph, and writing its coloring."""

import operator
import sys
from pathlib import Path

sys.path.append(str(Path(__file__).parent.parent / "student_template"))

from csp import CSP, Assignment


def read_graph(path: str) -> CSP:
    """The file has N, M and K, and then the two vertices of each edge."""
    vertices, _, colors, *ends = map(int, Path(path).read_text().split())
    edges = [(u, v, operator.ne) for u, v in zip(ends[::2], ends[1::2])]
    return CSP(dict.fromkeys(range(vertices), range(colors)), edges)


def write_answer(path: str, coloring: Assignment | None) -> None:
    """A color per line in the order of the vertices, or "No answer"."""
    lines = ["No answer"] if coloring is None else [coloring[v] for v in sorted(coloring)]
    Path(path).write_text("".join(f"{line}\n" for line in lines))
