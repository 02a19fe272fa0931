"""Queues the arcs that leave x, and not those that lead to it."""

from collections import deque

MISTAKES = ["ac3.no-second-look"]


class CrosswordCreator:
    def ac3(self, arcs=None):
        if arcs is None:
            arcs = [(x, y) for x in self.domains for y in self.crossword.neighbors(x)]
        queue = deque(arcs)
        while queue:
            x, y = queue.popleft()
            if self.revise(x, y):
                if not self.domains[x]:
                    return False
                queue.extend((x, z) for z in self.crossword.neighbors(x) if z != y)
        return True
