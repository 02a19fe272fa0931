"""Runs ac3 after each choice, on a copy of the domains, and reads off the single words."""

import copy


class CrosswordCreator:
    def backtrack(self, assignment):
        if not self.consistent(assignment):
            return None
        if self.assignment_complete(assignment):
            return assignment
        slot = self.select_unassigned_variable(assignment)
        for word in self.order_domain_values(slot, assignment):
            saved = copy.deepcopy(self.domains)
            self.domains[slot] = {word}
            if self.ac3([(other, slot) for other in self.crossword.neighbors(slot)]):
                forced = {x: min(words) for x, words in self.domains.items() if len(words) == 1}
                solution = self.backtrack(forced | assignment)
                if solution:
                    return solution
            self.domains = saved
        return None
