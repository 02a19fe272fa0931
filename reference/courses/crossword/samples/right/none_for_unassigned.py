"""Works in one dict, where None marks a slot whose word was taken back."""


class CrosswordCreator:
    def filled(self, assignment):
        return {slot: word for slot, word in assignment.items() if word is not None}

    def backtrack(self, assignment):
        if self.assignment_complete(self.filled(assignment)):
            return assignment
        slot = self.select_unassigned_variable(self.filled(assignment))
        for word in self.order_domain_values(slot, self.filled(assignment)):
            assignment[slot] = word
            print("trying", slot, word)
            if self.consistent(self.filled(assignment)) and self.backtrack(assignment):
                return assignment
        assignment[slot] = None
        return None
