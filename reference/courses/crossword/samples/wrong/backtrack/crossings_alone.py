"""Has a test of its own in place of consistent, and so may use a word twice."""

MISTAKES = ["backtrack.untested-word"]


class CrosswordCreator:
    def backtrack(self, assignment):
        if self.assignment_complete(assignment):
            return assignment
        slot = self.select_unassigned_variable(assignment)
        for word in self.order_domain_values(slot, assignment):
            crossed = [other for other in self.crossword.neighbors(slot) if other in assignment]
            places = [self.crossword.overlaps[slot, other] for other in crossed]
            if all(word[i] == assignment[other][j] for other, (i, j) in zip(crossed, places)):
                solution = self.backtrack({**assignment, slot: word})
                if solution is not None:
                    return solution
        return None
