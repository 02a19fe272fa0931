"""MRV, with its one test of a color the wrong way round."""

import sys

PRICED = "slip"
MISTAKES = ["program.false-no-answer"]

with open(sys.argv[1]) as file:
    size, _, colors, *ends = map(int, file.read().split())
neighbors: list[list[int]] = [[] for _ in range(size)]
for u, v in zip(ends[::2], ends[1::2]):
    neighbors[u].append(v)
    neighbors[v].append(u)


def search(given: dict[int, int]) -> dict[int, int] | None:
    if len(given) == size:
        return given
    taken = {v: {given[u] for u in neighbors[v] if u in given} for v in range(size)}
    v = max((v for v in taken if v not in given), key=lambda v: len(taken[v]))
    for color in range(colors):
        if color in taken[v]:
            found = search({**given, v: color})
            if found:
                return found
    return None


coloring = search({})
with open(sys.argv[2], "w") as file:
    file.write("".join(f"{coloring[v]}\n" for v in range(size)) if coloring else "No answer")
