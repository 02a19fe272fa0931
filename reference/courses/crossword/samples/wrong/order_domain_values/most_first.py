"""Sorts the wrong way round."""

MISTAKES = ["order_domain_values.most-first"]


class CrosswordCreator:
    def order_domain_values(self, var, assignment):
        ruled_out = dict.fromkeys(self.domains[var], 0)
        for neighbor in self.crossword.neighbors(var):
            if neighbor not in assignment:
                i, j = self.crossword.overlaps[var, neighbor]
                for word in ruled_out:
                    ruled_out[word] += sum(word[i] != other[j] for other in self.domains[neighbor])
        return sorted(ruled_out, key=lambda word: (-ruled_out[word], word))
