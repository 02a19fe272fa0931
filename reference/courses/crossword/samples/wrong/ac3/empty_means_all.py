"""Takes an empty list for None."""

from collections import deque

MISTAKES = ["ac3.empty-means-all"]


class CrosswordCreator:
    def ac3(self, arcs=None):
        if not arcs:
            arcs = [(x, y) for x in self.domains for y in self.crossword.neighbors(x)]
        queue = deque(arcs)
        while queue:
            x, y = queue.popleft()
            if self.revise(x, y):
                if not self.domains[x]:
                    return False
                queue.extend((z, x) for z in self.crossword.neighbors(x) if z != y)
        return True
