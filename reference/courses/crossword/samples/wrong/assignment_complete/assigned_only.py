"""Looks only at the slots that have a word."""

MISTAKES = ["assignment_complete.assigned-only"]


class CrosswordCreator:
    def assignment_complete(self, assignment):
        return all(assignment.values())
