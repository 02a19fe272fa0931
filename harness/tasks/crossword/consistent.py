"""consistent: lengths, repeats and crossings. Each faulty assignment breaks one rule, once."""

from __future__ import annotations

from collections.abc import Callable
from random import Random
from typing import Any

from cspgrade import Call, Draw, Wrong

from . import rules
from .assignment_complete import uses_listed_words, without_the_list
from .drawing import OF_LENGTH, WORDS, solved_by_a_repeat, solved_grid, some_of
from .grids import Slot, all_arcs, overlap, structure_of
from .judging import Arguments, method, no_side_effects
from .objects import set_up, state, truth
from .pictures import fault_in
from .rules import Assignment

consistent = task = method(
    "consistent",
    "assignment",
    "Return whether the words so far have the right lengths, differ, and agree where they cross.",
)
task.shows(without_the_list)


@task.calls
def on_an_assignment(structure: list[str], words: list[str], assignment: Assignment) -> Any:
    creator, variables = set_up(structure, words)
    given = {variables[slot]: word for slot, word in assignment.items()}
    before = state(creator, given)
    answer = creator.consistent(given)
    return {"returned": truth(answer), "changed something": state(creator, given) != before}


def _faults(assignment: Assignment) -> int:
    return len([*rules.misfits(assignment), *rules.repeats(assignment), *rules.clashes(assignment)])


def _falls_short(assignment: Assignment) -> bool:
    """Whether a word ends before a square where another slot crosses it."""
    return any((overlap(x, y) or (0,))[0] >= len(assignment[x]) for x, y in all_arcs(assignment))


def _case(
    rng: Random, filled: Assignment, wanted: Callable[[Assignment], object]
) -> Arguments | None:
    size = rng.choice([len(filled), rng.randint(0, len(filled))])
    assignment = some_of(rng, filled, size)
    words = sorted({*filled.values(), *rng.sample(WORDS, 2)})
    return (structure_of(filled), words, assignment) if wanted(assignment) else None


def _any_solution(rng: Random) -> dict[Slot, str]:
    return solved_grid(rng, rng.randint(1, 5), loners=rng.random() < 0.25)


def _one_word_off(rng: Random, *, same_length: bool) -> dict[Slot, str]:
    filled = _any_solution(rng)
    slot = rng.choice(list(filled))
    words = [w for n in OF_LENGTH if (n == slot[3]) == same_length for w in OF_LENGTH[n]]
    tries = (filled | {slot: word} for word in rng.sample(words, len(words)))
    return next((one for one in tries if _faults(one) == 1), filled)


@task.cases(count=24, admit=uses_listed_words)
def sound(draw: Draw) -> Arguments | None:
    return _case(draw.random, _any_solution(draw.random), rules.is_consistent)


@task.cases(count=24, admit=uses_listed_words)
def one_clash(draw: Draw) -> Arguments | None:
    return _case(draw.random, _one_word_off(draw.random, same_length=True), rules.clashes)


@task.cases(count=20, admit=uses_listed_words)
def one_repeat(draw: Draw) -> Arguments | None:
    filled = solved_by_a_repeat(draw.random, draw.random.randint(2, 5))
    return _case(draw.random, filled, rules.repeats)


@task.cases(count=30, admit=uses_listed_words)
def one_misfit(draw: Draw) -> Arguments | None:
    filled = _one_word_off(draw.random, same_length=False)
    return _case(draw.random, filled, lambda one: rules.misfits(one) and not _falls_short(one))


@task.cases(count=16, admit=uses_listed_words)
def one_word_that_falls_short(draw: Draw) -> Arguments | None:
    return _case(draw.random, _one_word_off(draw.random, same_length=False), _falls_short)


def _judge(call: Call, hint: str) -> None:
    structure, _, assignment = call.args
    kind, fault = fault_in(structure, assignment)
    if fault and call.result["returned"]:
        message = "accepted an assignment that is not consistent."
        raise Wrong(message, detail=fault, hint=hint, expected=False, code=kind)
    if not fault and not call.result["returned"]:
        raise Wrong(
            "did not return True for a consistent assignment.",
            detail="No word has the wrong length, is used twice or conflicts with another.",
            hint="Judge only the words in the assignment. A variable without one breaks no rule.",
            expected=True,
            code="rejected",
        )


# The other faults are only looked at here, to tell a function that knows them from a constant.
@task.check(
    weight=5, title="Finds letters that conflict", cases=[sound, one_clash, one_repeat, one_misfit]
)
def crossings(call: Call) -> None:
    """Return True for a consistent assignment, even a partial one, and False for a conflict."""
    if not rules.repeats(call.args[2]) and not rules.misfits(call.args[2]):
        _judge(
            call, "For each two assigned neighbors, compare the letters that overlaps points to."
        )


@task.mistake(hint="For two assigned neighbors, compare the letters that overlaps points to.")
def letters_ignored(call: Call) -> bool:
    """Lengths and repeats are checked, but not the letters where words cross."""
    is_flawed = bool(rules.repeats(call.args[2]) or rules.misfits(call.args[2]))
    return bool(call.result["returned"]) != is_flawed


@task.check(weight=3, title="Rejects a word that is used twice", cases=[one_repeat])
def repeats(call: Call) -> None:
    """Return False if two variables have the same word, whether or not they cross."""
    _judge(call, "All words in the assignment must differ.")


@task.mistake(hint="Compare the number of words with the number of different words.")
def repeats_allowed(call: Call) -> bool:
    """A word may be used twice."""
    return bool(call.result["returned"])


@task.mistake(hint="The rule holds for the whole puzzle, also for variables that do not cross.")
def repeats_among_neighbors(call: Call) -> bool:
    """A repeated word is noticed only between neighbors."""
    crosses = any(overlap(x, y) for x, y in rules.repeats(call.args[2]))
    return bool(call.result["returned"]) != crosses


@task.check(weight=3, title="Rejects a word of the wrong length", cases=[one_misfit])
def lengths(call: Call) -> None:
    """Return False if a word is longer or shorter than its variable."""
    _judge(call, "Compare every word's length with its variable's, even if it is the only word.")


@task.mistake(hint="Compare len(word) with var.length for each entry of the assignment.")
def no_lengths(call: Call) -> bool:
    """The length of a word is never checked."""
    return bool(call.result["returned"])


@task.check(title="Rejects a word that ends before a crossing", cases=[one_word_that_falls_short])
def short_words(call: Call) -> None:
    """Return False, and do not crash, if a word is too short to reach a square that it shares."""
    _judge(call, "Check all lengths first, and only then compare letters.")


task.check(title="Changes nothing", cases=[sound, one_clash])(no_side_effects)
task.attempts = ("letters-ignored",)
task.suspects = {"crossings": (r"overlaps",), "lengths": (r"\.length\b",), "repeats": (r"set\(",)}
