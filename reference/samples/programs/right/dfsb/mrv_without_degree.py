"""MRV with no degree rule, deep copies, and a full AC-3 on a plain list at every node."""

import copy
import sys

with open(sys.argv[1]) as file:
    rows = [[int(word) for word in line.split("\t")] for line in file]
size, _, colors = rows[0]
neighbors: list[list[int]] = [[] for _ in range(size)]
for u, v in rows[1:]:
    neighbors[u].append(v)
    neighbors[v].append(u)


def ac3(domains: list[list[int]]) -> bool:
    queue = [(u, v) for u in range(size) for v in neighbors[u]]
    while queue:
        u, v = queue.pop(0)
        kept = [a for a in domains[u] if any([a != b for b in domains[v]])]
        if len(kept) < len(domains[u]):
            domains[u] = kept
            queue += [(w, u) for w in neighbors[u] if (w, u) not in queue]
    return all(domains)


def search(given: dict[int, int], domains: list[list[int]]) -> dict[int, int] | None:
    if len(given) == size:
        return given
    plus = sys.argv[3] == "1"
    v = min((v for v in range(size) if v not in given), key=lambda v: plus * len(domains[v]))
    for a in sorted(domains[v], key=lambda a: plus * sum(a in domains[u] for u in neighbors[v])):
        if all(given.get(u) != a for u in neighbors[v]):
            narrowed = copy.deepcopy(domains)
            narrowed[v] = [a]
            if (not plus or ac3(narrowed)) and (found := search({**given, v: a}, narrowed)):
                return found
    return None


found = search({}, [list(range(colors)) for _ in range(size)])
with open(sys.argv[2], "w") as file:
    file.write("".join(f"{found[v]}\n" for v in range(size)) if found else "No answer")
