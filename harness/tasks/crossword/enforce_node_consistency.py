"""enforce_node_consistency: each slot keeps the words of its length."""

from __future__ import annotations

from typing import Any

from cspgrade import Call, Draw, Wrong

from .drawing import WORDS, grid
from .grids import structure_of
from .judging import Arguments, domains_after, method
from .objects import plain, set_up
from .pictures import domains_text, names_in, puzzle
from .rules import of_right_length

enforce_node_consistency = task = method(
    "enforce_node_consistency", "", "Leave each variable the words of its length."
)
task.shows(puzzle)


@task.calls
def on_a_new_creator(structure: list[str], words: list[str]) -> Any:
    creator, _ = set_up(structure, words)
    creator.enforce_node_consistency()
    return {"domains": plain(getattr(creator, "domains", None))}


@task.cases(count=24)
def mixed_lengths(draw: Draw) -> Arguments:
    rng = draw.random
    slots = grid(rng, rng.randint(1, 5), loners=rng.random() < 0.3)
    return structure_of(slots), sorted(rng.sample(["A", *WORDS], rng.randint(2, 14)))


@task.check(title="Leaves the words of the right length")
def lengths(call: Call) -> None:
    """Each domain ends up with exactly the words that have as many letters as its variable."""
    structure, words = call.args
    left, names = domains_after(call), names_in(structure)
    due = of_right_length(left, words)
    for slot, name in names.items():
        if wrong := sorted(left[slot] ^ set(due[slot])):
            word, is_kept = wrong[0], wrong[0] in left[slot]
            raise Wrong(
                "kept a word that does not belong." if is_kept else "removed a word that fits.",
                detail=f"{name} has {slot[3]} squares, and you {'left' if is_kept else 'took'} "
                f"{word} {'in' if is_kept else 'from'} its domain.",
                hint="For every variable, compare the length of every word with var.length.",
                code="kept" if is_kept else "removed",
                shows={
                    "You left": domains_text(structure, left),
                    "Should be": domains_text(structure, due),
                },
            )


@task.mistake(hint="A word must fill its slot exactly. What happens to one that is too short?")
def keeps_short_words(call: Call) -> bool:
    """Only words that are too long are removed."""
    left, words = domains_after(call), call.args[1]
    return all(left[slot] == {word for word in words if len(word) <= slot[3]} for slot in left)


enforce_node_consistency.attempts = ("keeps-short-words",)
