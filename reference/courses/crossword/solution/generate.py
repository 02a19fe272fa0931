"""Filling a crossword: slots are the variables, and words their values."""

from __future__ import annotations

from collections import deque

from crossword import Crossword, Variable

Assignment = dict[Variable, str]


class CrosswordCreator:
    def __init__(self, crossword: Crossword) -> None:
        self.crossword = crossword
        self.domains = {slot: set(crossword.words) for slot in crossword.variables}

    def solve(self) -> Assignment | None:
        """Prune what can be pruned, and search the rest."""
        self.enforce_node_consistency()
        self.ac3()
        return self.backtrack({})

    def enforce_node_consistency(self) -> None:
        """Leave each slot the words of its length."""
        for slot, words in self.domains.items():
            self.domains[slot] = {word for word in words if len(word) == slot.length}

    def revise(self, x: Variable, y: Variable) -> bool:
        """Remove the words of x that no word of y can cross. Say whether any went."""
        overlap = self.crossword.overlaps[x, y]
        if overlap is None:
            return False
        i, j = overlap
        letters = {word[j] for word in self.domains[y]}
        unsupported = {word for word in self.domains[x] if word[i] not in letters}
        for word in unsupported:
            self.domains[x].remove(word)
        return bool(unsupported)

    def ac3(self, arcs: list[tuple[Variable, Variable]] | None = None) -> bool:
        """Revise these arcs, or all, and those that a change affects. False if a domain empties."""
        if arcs is None:
            arcs = [(x, y) for x in self.domains for y in self.crossword.neighbors(x)]
        queue = deque(arcs)
        while queue:
            x, y = queue.popleft()
            if self.revise(x, y):
                if not self.domains[x]:
                    return False
                queue.extend((z, x) for z in self.crossword.neighbors(x) if z != y)
        return True

    def assignment_complete(self, assignment: Assignment) -> bool:
        """Say whether every slot has a word."""
        return all(slot in assignment for slot in self.crossword.variables)

    def consistent(self, assignment: Assignment) -> bool:
        """Say whether the words so far fit their slots, differ, and agree where they cross."""
        if any(len(word) != slot.length for slot, word in assignment.items()):
            return False
        if len(set(assignment.values())) < len(assignment):
            return False
        for x in assignment:
            for y in self.crossword.neighbors(x):
                i, j = self.crossword.overlaps[x, y]
                if y in assignment and assignment[x][i] != assignment[y][j]:
                    return False
        return True

    def order_domain_values(self, var: Variable, assignment: Assignment) -> list[str]:
        """The words of var. First comes the one that takes fewest from unassigned neighbors."""
        ruled_out = dict.fromkeys(self.domains[var], 0)
        for neighbor in self.crossword.neighbors(var):
            if neighbor not in assignment:
                i, j = self.crossword.overlaps[var, neighbor]
                for word in ruled_out:
                    ruled_out[word] += sum(word[i] != other[j] for other in self.domains[neighbor])
        return sorted(ruled_out, key=lambda word: (ruled_out[word], word))

    def select_unassigned_variable(self, assignment: Assignment) -> Variable:
        """The unassigned slot with the fewest words left, and of those, the most neighbors."""
        return min(
            (slot for slot in self.domains if slot not in assignment),
            key=lambda slot: (len(self.domains[slot]), -len(self.crossword.neighbors(slot))),
        )

    def backtrack(self, assignment: Assignment) -> Assignment | None:
        """Extend the assignment to a complete one, or return None if that cannot be done."""
        if self.assignment_complete(assignment):
            return assignment
        slot = self.select_unassigned_variable(assignment)
        for word in self.order_domain_values(slot, assignment):
            extended = {**assignment, slot: word}
            if self.consistent(extended):
                solution = self.backtrack(extended)
                if solution is not None:
                    return solution
        return None
