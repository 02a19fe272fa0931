"""Reports a change whenever the slots cross."""

MISTAKES = ["revise.always-true"]


class CrosswordCreator:
    def revise(self, x, y):
        overlap = self.crossword.overlaps[x, y]
        if overlap is None:
            return False
        i, j = overlap
        letters = {word[j] for word in self.domains[y]}
        unsupported = {word for word in self.domains[x] if word[i] not in letters}
        for word in unsupported:
            self.domains[x].remove(word)
        return True
