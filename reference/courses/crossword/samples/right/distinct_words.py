"""Applies the rule against repeats everywhere: in revise, in ac3 and in the order of words."""


class CrosswordCreator:
    def go_together(self, x, a, y, b):
        overlap = self.crossword.overlaps[x, y]
        return a != b and (overlap is None or a[overlap[0]] == b[overlap[1]])

    def revise(self, x, y):
        before = len(self.domains[x])
        for a in self.domains[x].copy():
            if not any(self.go_together(x, a, y, b) for b in self.domains[y]):
                self.domains[x].discard(a)
        return len(self.domains[x]) < before

    def ac3(self, arcs=None):
        waiting = list(self.crossword.overlaps) if arcs is None else arcs
        while waiting:
            x, y = waiting.pop()
            if self.revise(x, y):
                waiting += [(z, x) for z in self.domains if z != x]
        return all(self.domains.values())

    def order_domain_values(self, var, assignment):
        others = self.crossword.variables - {var} - set(assignment)

        def cost(a):
            return sum(not self.go_together(var, a, y, b) for y in others for b in self.domains[y])

        return sorted(self.domains[var], key=cost)
