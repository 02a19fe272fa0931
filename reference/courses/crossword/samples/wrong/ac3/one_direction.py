"""Starts with one arc for each crossing."""

from collections import deque

MISTAKES = []


class CrosswordCreator:
    def ac3(self, arcs=None):
        if arcs is None:
            across = [x for x in self.domains if x.direction == x.ACROSS]
            arcs = [(x, y) for x in across for y in self.crossword.neighbors(x)]
        queue = deque(arcs)
        while queue:
            x, y = queue.popleft()
            if self.revise(x, y):
                if not self.domains[x]:
                    return False
                queue.extend((z, x) for z in self.crossword.neighbors(x) if z != y)
        return True
