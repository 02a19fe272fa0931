"""Drops a word that clashes with any word of y."""

MISTAKES = ["revise.first-clash"]


class CrosswordCreator:
    def revise(self, x, y):
        overlap = self.crossword.overlaps[x, y]
        if overlap is None:
            return False
        i, j = overlap
        letters = {word[j] for word in self.domains[y]}
        unsupported = {word for word in self.domains[x] if letters != {word[i]}}
        for word in unsupported:
            self.domains[x].remove(word)
        return bool(unsupported)
