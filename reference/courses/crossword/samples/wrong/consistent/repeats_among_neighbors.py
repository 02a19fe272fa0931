"""Looks for a repeated word only where slots cross."""

MISTAKES = ["consistent.repeats-among-neighbors"]


class CrosswordCreator:
    def consistent(self, assignment):
        if any(len(word) != slot.length for slot, word in assignment.items()):
            return False
        for x in assignment:
            for y in self.crossword.neighbors(x):
                if assignment.get(y) == assignment[x]:
                    return False
                i, j = self.crossword.overlaps[x, y]
                if y in assignment and assignment[x][i] != assignment[y][j]:
                    return False
        return True
