"""Ranks by neighbors, and only then by words."""

MISTAKES = ["select_unassigned_variable.degree-first"]


class CrosswordCreator:
    def select_unassigned_variable(self, assignment):
        return min(
            (slot for slot in self.domains if slot not in assignment),
            key=lambda slot: (-len(self.crossword.neighbors(slot)), len(self.domains[slot])),
        )
