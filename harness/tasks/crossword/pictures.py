"""An example in a crossword's own terms: a numbered grid, "1 Across", and lists of words."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping
from typing import Any

from .grids import Slot, cells, overlap, slots_in
from .rules import Assignment, Domains, clashes, misfits, repeats

Figures = dict[str, Any]
MAX_LISTED = 12


def names_in(structure: list[str]) -> dict[Slot, str]:
    slots = slots_in(structure)
    starts = sorted({slot[:2] for slot in slots})
    return {slot: f"{starts.index(slot[:2]) + 1} {slot[2].title()}" for slot in slots}


def listed(words: Collection[Any]) -> str:
    shown = ", ".join(sorted(map(str, words))[:MAX_LISTED]) or "no words"
    return f"{shown}, ... ({len(words)} words)" if len(words) > MAX_LISTED else shown


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'s' * (count != 1)}"


def by_slot(structure: list[str], texts: Mapping[Slot, str]) -> str:
    names = names_in(structure)
    return "; ".join(f"{names[slot]}: {texts[slot]}" for slot in names if slot in texts)


def domains_text(structure: list[str], domains: Domains) -> str:
    return by_slot(structure, {slot: listed(words) for slot, words in domains.items()})


def crossing(structure: list[str], x: Slot, word: str, y: Slot) -> str:
    """What this word of x asks of y."""
    i, j = overlap(x, y) or (0, 0)
    names = names_in(structure)
    return f"{word} in {names[x]} needs a word in {names[y]} with {word[i]} at index {j}"


def grid_of(structure: list[str], assignment: Assignment) -> list[list[str | None]]:
    """A square shows its letter, or two that conflict, or else its number."""
    numbers = {slot[:2]: name.split()[0] for slot, name in names_in(structure).items()}
    letters: dict[tuple[int, int], dict[str, None]] = {}
    for slot, word in assignment.items():
        for cell, letter in zip(cells(slot), word):
            letters.setdefault(cell, {})[letter] = None

    def square(i: int, j: int) -> str:
        return "/".join(letters.get((i, j), ())) or numbers.get((i, j), "")

    return [
        [square(i, j) if mark == "_" else None for j, mark in enumerate(row)]
        for i, row in enumerate(structure)
    ]


def puzzle(
    structure: list[str], words: Iterable[str] | Domains, assignment: Assignment | None = None
) -> Figures:
    """The grid with the assignment written in, and the word list or the domains."""
    variables = (f"{name} is Variable{slot}" for slot, name in names_in(structure).items())
    figures: Figures = {
        "Grid": grid_of(structure, assignment or {}),
        "Variables": "; ".join(variables),
    }
    if isinstance(words, Mapping):
        figures["self.domains"] = domains_text(structure, words)
    elif words:
        figures["Word list"] = ", ".join(words)
    if assignment is not None:
        figures["assignment"] = by_slot(structure, assignment) or "empty"
    return figures


def fault_in(structure: list[str], assignment: Assignment) -> tuple[str, str]:
    """The kind of rule that an assignment breaks and a sentence on it, or two empty strings."""
    names = names_in(structure)
    for x in misfits(assignment):
        letters = counted(len(assignment[x]), "letter")
        return "length", f"{assignment[x]} has {letters}, and {names[x]} has {x[3]} squares."
    for x, y in clashes(assignment):
        (i, j), a, b = overlap(x, y) or (0, 0), assignment[x], assignment[y]
        where = f"Where {names[x]} crosses {names[y]}"
        return "clash", f"{where}, {a} puts the letter {a[i]} and {b} the letter {b[j]}."
    for x, y in repeats(assignment):
        return "repeat", f"{assignment[x]} is in both {names[x]} and {names[y]}."
    return "", ""
