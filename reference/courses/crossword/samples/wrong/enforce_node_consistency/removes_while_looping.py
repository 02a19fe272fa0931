"""Changes the set that it loops over."""

MISTAKES = []


class CrosswordCreator:
    def enforce_node_consistency(self):
        for slot in self.domains:
            for word in self.domains[slot]:
                if len(word) != slot.length:
                    self.domains[slot].remove(word)
