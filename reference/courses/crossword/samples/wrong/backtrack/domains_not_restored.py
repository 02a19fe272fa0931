"""Maintains arc consistency, and never puts the pruned words back."""

MISTAKES = ["backtrack.keeps-prunings"]


class CrosswordCreator:
    def backtrack(self, assignment):
        if self.assignment_complete(assignment):
            return assignment
        slot = self.select_unassigned_variable(assignment)
        for word in self.order_domain_values(slot, assignment):
            extended = {**assignment, slot: word}
            if self.consistent(extended):
                self.domains[slot] = {word}
                arcs = [(other, slot) for other in self.crossword.neighbors(slot)]
                solution = self.backtrack(extended) if self.ac3(arcs) else None
                if solution is not None:
                    return solution
        return None
