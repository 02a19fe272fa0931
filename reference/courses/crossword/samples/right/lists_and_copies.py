"""Replaces the domains with lists, answers with counts, and revises only slots that cross."""

import copy


class CrosswordCreator:
    def enforce_node_consistency(self):
        domains = copy.deepcopy(self.domains)
        for slot in self.crossword.variables:
            for word in self.crossword.words:
                if len(word) != len(slot.cells):
                    domains[slot].remove(word)
        self.domains = domains

    def revise(self, x, y):
        i, j = self.crossword.overlaps[x, y]
        kept = [a for a in self.domains[x] if any(a[i] == b[j] for b in self.domains[y])]
        removed = len(self.domains[x]) - len(kept)
        self.domains = {**self.domains, x: kept}
        return removed

    def order_domain_values(self, var, assignment):
        left = {}
        for a in self.domains[var]:
            left[a] = 0
            for y in self.crossword.neighbors(var) - assignment.keys():
                i, j = self.crossword.overlaps[var, y]
                left[a] += [b[j] for b in self.domains[y]].count(a[i])
        return dict(sorted(left.items(), key=lambda item: -item[1])).keys()
