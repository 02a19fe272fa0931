"""select_unassigned_variable: the fewest words left, and then the most neighbors."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import product
from random import Random
from typing import Any

from cspgrade import Call, Draw, Mistake, Trial, Wrong

from .drawing import OF_LENGTH, grid, solved_grid, some_of
from .grids import Slot, neighbors, structure_of
from .judging import Arguments, method, no_side_effects
from .objects import plain, set_up, state
from .pictures import counted, names_in, puzzle
from .rules import Assignment, Domains, still_possible

select_unassigned_variable = task = method(
    "select_unassigned_variable",
    "assignment",
    "Return the unassigned variable with the fewest words left, and of those, the most neighbors.",
)
task.shows(puzzle)


@task.calls
def on_an_assignment(structure: list[str], domains: Domains, assignment: Assignment) -> Any:
    creator, variables = set_up(structure, domains)
    given = {variables[slot]: word for slot, word in assignment.items()}
    before = state(creator, given)
    chosen = creator.select_unassigned_variable(given)
    return {"returned": plain(chosen), "changed something": state(creator, given) != before}


def _best(slots: Sequence[Slot], key: Callable[[Slot], Any]) -> list[Slot]:
    least = min(map(key, slots))
    return [slot for slot in slots if key(slot) == least]


def _free(domains: Domains, assignment: Assignment) -> list[Slot]:
    return [slot for slot in domains if slot not in assignment]


def _fewest(domains: Domains, assignment: Assignment) -> list[Slot]:
    return _best(_free(domains, assignment), lambda slot: len(domains[slot]))


def _winners(domains: Domains, assignment: Assignment) -> list[Slot]:
    """By all neighbors, and then by the unassigned ones, which is as good a degree."""
    tied, free = _fewest(domains, assignment), _free(domains, assignment)
    by_all = _best(tied, lambda slot: -len(neighbors(domains, slot)))
    return by_all + _best(tied, lambda slot: -len(neighbors(free, slot)))


def is_fair(arguments: Arguments) -> bool:
    """Some slot is free, and the assignment rules out none of the words that are counted."""
    _, domains, assignment = arguments
    free = _free(domains, assignment)
    return (
        bool(free)
        and all(still_possible(domains, assignment, slot) == domains[slot] for slot in free)
        and all(word in domains[slot] for slot, word in assignment.items())
    )


def has_no_tie(arguments: Arguments) -> bool:
    return is_fair(arguments) and len(_fewest(*arguments[1:])) == 1


def _state(rng: Random, sizes: Sequence[int]) -> Arguments:
    solution = solved_grid(rng, rng.randint(2, 6), loners=rng.random() < 0.2)
    assignment = some_of(rng, solution, rng.choice([0, rng.randrange(len(solution))]))
    everything, domains = {slot: OF_LENGTH[slot[3]] for slot in solution}, {}
    for slot, word in solution.items():
        if slot in assignment:
            domains[slot] = sorted({word, rng.choice([word, *everything[slot][:1]])})
        else:
            left = still_possible(everything, assignment, slot)
            domains[slot] = sorted(rng.sample(left, min(len(left), rng.choice(sizes))))
    return structure_of(domains), domains, assignment


@task.cases(count=50, admit=has_no_tie)
def one_smallest(draw: Draw) -> Arguments:
    return _state(draw.random, range(draw.random.randint(1, 3), 7))


@task.cases(count=50, admit=is_fair)
def ties(draw: Draw) -> Arguments:
    while True:
        least = draw.random.randint(1, 3)
        case = _state(draw.random, [least, least, least, least + 1])
        if set(_fewest(*case[1:])) != set(_winners(*case[1:])):
            return case


@task.cases(count=8, admit=is_fair)
def ties_to_the_end(draw: Draw) -> Arguments:
    """Two slots have as many words and as many neighbors, often none."""
    rng = draw.random
    slots = grid(rng, 1, loners=1) if rng.random() < 0.6 else grid(rng, 2)
    domains = {slot: sorted(rng.sample(OF_LENGTH[slot[3]], 2)) for slot in slots}
    return structure_of(slots), domains, {}


@task.cases(count=3, admit=has_no_tie)
def long_word_lists(draw: Draw) -> Arguments:
    """The course's longest list leaves hundreds of words to a slot."""
    rng, slots = draw.random, [(0, 0, "across", 4), (0, draw.random.randrange(4), "down", 4)]
    words = ["".join(letters) for letters in product("AENST", repeat=4)]
    domains = {slot: sorted(rng.sample(words, rng.randint(101, 140))) for slot in slots}
    return structure_of(slots), domains, {}


def _chosen(call: Call) -> Slot:
    """The choice, if it is an unassigned slot with the fewest words."""
    structure, domains, assignment = call.args
    chosen, names = call.result["returned"], names_in(structure)
    best = _winners(domains, assignment)[0]
    if chosen not in list(names):
        raise Wrong(
            "did not return a variable of the puzzle.",
            detail=f"It returned {chosen!r}, where {names[best]} would be right.",
            hint="Return the Variable itself. If you keep a best one so far, can its starting "
            "value beat every variable?",
            code="no-variable",
        )
    if chosen in assignment:
        raise Wrong(
            "chose a variable that has a word already.",
            detail=f"{names[chosen]} is in the assignment.",
            hint="Choose among the variables that are not in the assignment.",
            code="assigned",
        )
    if len(domains[chosen]) > len(domains[best]):
        raise Wrong(
            "did not choose a variable with the fewest words.",
            detail=f"You chose {names[chosen]}, with {len(domains[chosen])} words, "
            f"and {names[best]} has {len(domains[best])}.",
            hint="The size of the domain comes first. Neighbors decide only among the smallest.",
            code="not-fewest",
        )
    slot: Slot = chosen
    return slot


@task.check(weight=5, title="Chooses the fewest words", cases=[one_smallest])
def fewest_values(call: Call) -> None:
    """Return the unassigned variable with the fewest words in its domain."""
    _chosen(call)


@task.mistake(hint="Compare the sizes of the domains first, and neighbors only on a tie.")
def degree_first(call: Call) -> bool:
    """The number of neighbors is compared before the number of words."""
    _, domains, assignment = call.args
    busiest = _best(_free(domains, assignment), lambda slot: -len(neighbors(domains, slot)))
    return call.result["returned"] in busiest


@task.check(weight=4, title="Breaks a tie by the most neighbors", cases=[ties, ties_to_the_end])
def tie_break(call: Call) -> None:
    """Of those with the fewest words, return one with the most neighbors.

    Count all neighbors, or the unassigned ones. Any tie that is left may go either way.
    """
    structure, domains, assignment = call.args
    chosen, names, winners = _chosen(call), names_in(structure), _winners(domains, assignment)
    if chosen not in winners:
        own, most = (len(neighbors(domains, slot)) for slot in (chosen, winners[0]))
        is_last = chosen in _best(
            _fewest(domains, assignment), lambda x: len(neighbors(domains, x))
        )
        raise Wrong(
            "broke a tie the wrong way.",
            detail=f"{names[chosen]} and {names[winners[0]]} have "
            f"{counted(len(domains[chosen]), 'word')} each. You chose {names[chosen]}, "
            f"with {counted(own, 'neighbor')}, and {names[winners[0]]} has {most}.",
            hint="On a tie, compare len(self.crossword.neighbors(var)), and take the largest.",
            code="lowest" if is_last else "middle",
        )


@task.mistake(hint="A tie goes to the variable with the most neighbors. Which way do you sort?")
def lowest_degree(call: Call) -> bool:
    """A tie goes to the variable with the fewest neighbors."""
    _, domains, assignment = call.args
    tied = _fewest(domains, assignment)
    return call.result["returned"] in _best(tied, lambda slot: len(neighbors(domains, slot)))


def _as_by_chance(trials: Sequence[Trial]) -> bool:
    codes = [trial.finding.code for trial in trials if trial.finding]
    return set(codes) <= {"lowest", "middle"} and 0.25 < len(codes) / len(trials) < 0.7


task.recognizes(
    Mistake(
        "select_unassigned_variable.no-tie-break",
        "tie_break",
        "The number of neighbors does not decide a tie",
        "",
        _as_by_chance,
    )
)


@task.check(title="Works with long word lists", cases=[long_word_lists])
def long_lists(call: Call) -> None:
    """Choose as well when every domain has over a hundred words."""
    _chosen(call)


task.check(title="Changes nothing", cases=[one_smallest])(no_side_effects)
select_unassigned_variable.attempts = ("degree-first",)
select_unassigned_variable.suspects = dict.fromkeys(
    ("fewest_values", "tie_break"), (r"neighbors\(", r"\bsort|\bmin\(", r"len\(.*[<>]|[<>].*len\(")
)
