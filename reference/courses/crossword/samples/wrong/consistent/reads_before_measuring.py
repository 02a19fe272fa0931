"""Reads a neighbor's letter before that word has been measured."""

MISTAKES = []


class CrosswordCreator:
    def consistent(self, assignment):
        if len(set(assignment.values())) < len(assignment):
            return False
        for x in assignment:
            if len(assignment[x]) != x.length:
                return False
            for y in self.crossword.neighbors(x):
                i, j = self.crossword.overlaps[x, y]
                if y in assignment and assignment[x][i] != assignment[y][j]:
                    return False
        return True
