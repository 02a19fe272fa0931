"""Takes any word that has room in the slot."""

MISTAKES = ["enforce_node_consistency.keeps-short-words"]


class CrosswordCreator:
    def enforce_node_consistency(self):
        for slot, words in self.domains.items():
            self.domains[slot] = {word for word in words if len(word) <= slot.length}
