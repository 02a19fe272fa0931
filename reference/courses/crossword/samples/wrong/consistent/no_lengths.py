"""Never measures a word."""

MISTAKES = ["consistent.no-lengths"]


class CrosswordCreator:
    def consistent(self, assignment):
        if len(set(assignment.values())) < len(assignment):
            return False
        for x in assignment:
            for y in self.crossword.neighbors(x):
                i, j = self.crossword.overlaps[x, y]
                if y in assignment and assignment[x][i] != assignment[y][j]:
                    return False
        return True
