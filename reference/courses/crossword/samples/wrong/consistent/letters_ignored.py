"""Knows two of the three rules."""

MISTAKES = ["consistent.letters-ignored"]


class CrosswordCreator:
    def consistent(self, assignment):
        if len(set(assignment.values())) < len(assignment):
            return False
        return all(len(word) == slot.length for slot, word in assignment.items())
