"""Leaves ties to the order of the slots."""

MISTAKES = ["select_unassigned_variable.no-tie-break"]


class CrosswordCreator:
    def select_unassigned_variable(self, assignment):
        return min(
            (slot for slot in self.domains if slot not in assignment),
            key=lambda slot: len(self.domains[slot]),
        )
