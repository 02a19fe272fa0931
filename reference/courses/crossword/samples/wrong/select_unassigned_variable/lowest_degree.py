"""Gives a tie to the slot with the fewest neighbors."""

MISTAKES = ["select_unassigned_variable.lowest-degree"]


class CrosswordCreator:
    def select_unassigned_variable(self, assignment):
        return min(
            (slot for slot in self.domains if slot not in assignment),
            key=lambda slot: (len(self.domains[slot]), len(self.crossword.neighbors(slot))),
        )
