"""Keeps the arcs in a set, adds both directions, and breaks ties by unassigned neighbors."""

import random


class CrosswordCreator:
    def ac3(self, arcs=None):
        if arcs is None:
            arcs = [pair for pair, overlap in self.crossword.overlaps.items() if overlap]
        waiting = set(arcs)
        while waiting:
            x, y = waiting.pop()
            if self.revise(x, y):
                if len(self.domains[x]) == 0:
                    return False
                for z in self.crossword.neighbors(x):
                    waiting |= {(z, x), (x, z)}
        return True

    def select_unassigned_variable(self, assignment):
        free = self.crossword.variables - set(assignment)
        rank = {x: (-len(self.domains[x]), len(self.crossword.neighbors(x) & free)) for x in free}
        return random.choice([x for x in free if rank[x] == max(rank.values())])
