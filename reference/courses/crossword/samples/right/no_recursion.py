"""Searches with a stack and no heuristic, and checks letters by writing them into the grid."""


class CrosswordCreator:
    def assignment_complete(self, assignment):
        return len(assignment) == len(self.domains)

    def consistent(self, assignment):
        letters, words = {}, list(assignment.values())
        for slot, word in assignment.items():
            if len(word) != slot.length or words.count(word) > 1:
                return False
            for cell, letter in zip(slot.cells, word):
                if letters.setdefault(cell, letter) != letter:
                    return False
        return True

    def backtrack(self, assignment):
        stack = [assignment]
        while stack:
            partial = stack.pop()
            if self.assignment_complete(partial):
                return partial
            slot = next(x for x in self.crossword.variables if x not in partial)
            tries = ({**partial, slot: word} for word in self.domains[slot])
            stack.extend(filter(self.consistent, tries))
