"""Looks for the letter anywhere in the words of y."""

MISTAKES = ["revise.letter-anywhere"]


class CrosswordCreator:
    def revise(self, x, y):
        overlap = self.crossword.overlaps[x, y]
        if overlap is None:
            return False
        i, j = overlap
        letters = set("".join(self.domains[y]))
        unsupported = {word for word in self.domains[x] if word[i] not in letters}
        for word in unsupported:
            self.domains[x].remove(word)
        return bool(unsupported)
