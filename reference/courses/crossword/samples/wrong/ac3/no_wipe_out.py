"""Never notices an empty domain."""

from collections import deque

MISTAKES = ["ac3.always-true"]


class CrosswordCreator:
    def ac3(self, arcs=None):
        if arcs is None:
            arcs = [(x, y) for x in self.domains for y in self.crossword.neighbors(x)]
        queue = deque(arcs)
        while queue:
            x, y = queue.popleft()
            if self.revise(x, y):
                queue.extend((z, x) for z in self.crossword.neighbors(x) if z != y)
        return True
