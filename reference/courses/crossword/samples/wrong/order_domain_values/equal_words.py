"""Counts the neighbors that have the same word."""

MISTAKES = ["order_domain_values.equal-words"]


class CrosswordCreator:
    def order_domain_values(self, var, assignment):
        ruled_out = dict.fromkeys(self.domains[var], 0)
        for neighbor in self.crossword.neighbors(var):
            if neighbor not in assignment:
                for word in ruled_out:
                    ruled_out[word] += word in self.domains[neighbor]
        return sorted(ruled_out, key=lambda word: (ruled_out[word], word))
