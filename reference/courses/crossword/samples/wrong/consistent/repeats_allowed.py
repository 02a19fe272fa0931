"""Lets a word be used twice."""

MISTAKES = ["consistent.repeats-allowed"]


class CrosswordCreator:
    def consistent(self, assignment):
        if any(len(word) != slot.length for slot, word in assignment.items()):
            return False
        for x in assignment:
            for y in self.crossword.neighbors(x):
                i, j = self.crossword.overlaps[x, y]
                if y in assignment and assignment[x][i] != assignment[y][j]:
                    return False
        return True
