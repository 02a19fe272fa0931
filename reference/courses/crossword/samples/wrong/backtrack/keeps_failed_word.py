"""Leaves the last word that it tried in the assignment."""

MISTAKES = ["backtrack.keeps-failed-word"]


class CrosswordCreator:
    def backtrack(self, assignment):
        if self.assignment_complete(assignment):
            return assignment
        slot = self.select_unassigned_variable(assignment)
        for word in self.order_domain_values(slot, assignment):
            assignment[slot] = word
            if self.consistent(assignment):
                solution = self.backtrack(assignment)
                if solution is not None:
                    return solution
        return None
