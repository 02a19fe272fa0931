"""Never tries a second word that fits."""

MISTAKES = []


class CrosswordCreator:
    def backtrack(self, assignment):
        if self.assignment_complete(assignment):
            return assignment
        slot = self.select_unassigned_variable(assignment)
        for word in self.order_domain_values(slot, assignment):
            extended = {**assignment, slot: word}
            if self.consistent(extended):
                return self.backtrack(extended)
        return None
