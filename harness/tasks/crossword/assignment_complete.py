"""assignment_complete: whether every slot has a word."""

from __future__ import annotations

from typing import Any

from cspgrade import Call, Draw, Wrong

from .drawing import OF_LENGTH, solved_grid, some_of
from .grids import structure_of
from .judging import Arguments, method, no_side_effects
from .objects import set_up, state, truth
from .pictures import Figures, names_in, puzzle
from .rules import Assignment

assignment_complete = task = method(
    "assignment_complete", "assignment", "Return whether every variable has a word."
)


@task.calls
def on_an_assignment(structure: list[str], words: list[str], assignment: Assignment) -> Any:
    creator, variables = set_up(structure, words)
    given = {variables[slot]: word for slot, word in assignment.items()}
    before = state(creator, given)
    answer = creator.assignment_complete(given)
    return {"returned": truth(answer), "changed something": state(creator, given) != before}


@task.shows
def without_the_list(structure: list[str], _: list[str], assignment: Assignment) -> Figures:
    return puzzle(structure, [], assignment)


def uses_listed_words(arguments: Arguments) -> bool:
    _, words, assignment = arguments
    return set(assignment.values()) <= set(words)


@task.cases(count=40, admit=uses_listed_words)
def full_and_nearly_full(draw: Draw) -> Arguments:
    rng = draw.random
    filled = solved_grid(rng, rng.randint(1, 5), loners=rng.random() < 0.3)
    if rng.random() < 0.5:
        filled = {slot: rng.choice(OF_LENGTH[slot[3]][:3]) for slot in filled}
    size = rng.choice([len(filled)] * 3 + [len(filled) - 1] * 2 + [0])
    words = {*filled.values(), *(rng.choice(OF_LENGTH[slot[3]]) for slot in filled)}
    return structure_of(filled), sorted(words), some_of(rng, filled, size)


@task.check(title="Returns whether every variable has a word")
def answer(call: Call) -> None:
    """Return True exactly when every variable has a word, right or wrong. Change nothing."""
    structure, _, assignment = call.args
    missing = [name for slot, name in names_in(structure).items() if slot not in assignment]
    if missing and call.result["returned"]:
        raise Wrong(
            "called an assignment complete that is not.",
            detail=f"{missing[0]} has no word.",
            hint="Go through self.crossword.variables, and look for each in the assignment.",
            expected=False,
            code="too-early",
        )
    if not missing and not call.result["returned"]:
        raise Wrong(
            "did not return True for a complete assignment.",
            detail="Every variable has a word.",
            hint="Whether the words fit is for consistent to say.",
            expected=True,
            code="too-late",
        )
    no_side_effects(call)


@task.mistake(hint="A variable with no word is not in the dict. Loop over the crossword's own.")
def assigned_only(call: Call) -> bool:
    """It looks only at the variables that are in the assignment."""
    _, _, assignment = call.args
    return bool(call.result["returned"]) or not assignment


task.suspects = {"answer": (r"\bfor\b", r"len\(")}
