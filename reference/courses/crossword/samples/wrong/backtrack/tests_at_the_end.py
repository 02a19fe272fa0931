"""Fills the whole grid before it looks for a clash."""

MISTAKES = []


class CrosswordCreator:
    def backtrack(self, assignment):
        if self.assignment_complete(assignment):
            return assignment if self.consistent(assignment) else None
        slot = self.select_unassigned_variable(assignment)
        for word in self.order_domain_values(slot, assignment):
            solution = self.backtrack({**assignment, slot: word})
            if solution is not None:
                return solution
        return None
