"""Rescans all vertices at each step, moves at random 30 % of the time, and never stops."""

import random
import sys

with open(sys.argv[1]) as file:
    rows = [[int(word) for word in line.split("\t")] for line in file]
size, _, colors = rows[0]
neighbors: list[list[int]] = [[] for _ in range(size)]
for u, v in rows[1:]:
    neighbors[u].append(v)
    neighbors[v].append(u)
color = [random.randrange(colors) for _ in range(size)]
while bad := [v for v in range(size) if color[v] in [color[u] for u in neighbors[v]]]:
    v = random.choice(bad)
    clashes = [[color[u] for u in neighbors[v]].count(c) for c in range(colors)]
    color[v] = random.randrange(colors) if random.random() < 0.3 else clashes.index(min(clashes))
print(*color, sep="\n", file=open(sys.argv[2], "a"))
