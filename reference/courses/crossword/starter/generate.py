"""Filling a crossword: slots are the variables, and words their values."""

from __future__ import annotations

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
        raise NotImplementedError

    def revise(self, x: Variable, y: Variable) -> bool:
        """Remove the words of x that no word of y can cross. Say whether any went."""
        raise NotImplementedError

    def ac3(self, arcs: list[tuple[Variable, Variable]] | None = None) -> bool:
        """Revise these arcs, or all, and those that a change affects. False if a domain empties."""
        raise NotImplementedError

    def assignment_complete(self, assignment: Assignment) -> bool:
        """Say whether every slot has a word."""
        raise NotImplementedError

    def consistent(self, assignment: Assignment) -> bool:
        """Say whether the words so far fit their slots, differ, and agree where they cross."""
        raise NotImplementedError

    def order_domain_values(self, var: Variable, assignment: Assignment) -> list[str]:
        """The words of var. First comes the one that takes fewest from unassigned neighbors."""
        raise NotImplementedError

    def select_unassigned_variable(self, assignment: Assignment) -> Variable:
        """The unassigned slot with the fewest words left, and of those, the most neighbors."""
        raise NotImplementedError

    def backtrack(self, assignment: Assignment) -> Assignment | None:
        """Extend the assignment to a complete one, or return None if that cannot be done."""
        raise NotImplementedError
