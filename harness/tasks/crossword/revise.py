"""revise: make one slot arc consistent with a slot that crosses it."""

from __future__ import annotations

from typing import Any

from cspgrade import Call, Draw, Wrong

from .drawing import domains_around, solved_grid
from .grids import Slot, all_arcs, overlap, structure_of
from .judging import Arguments, domains_after, method
from .objects import plain, set_up, truth
from .pictures import Figures, crossing, domains_text, listed, names_in, puzzle
from .rules import Domains, agree, supported

revise = task = method(
    "revise",
    "x, y",
    "Remove the words of x that no word of y can cross. Return whether you removed any.",
)


@task.calls
def on_one_arc(structure: list[str], domains: Domains, x: Slot, y: Slot) -> Any:
    creator, variables = set_up(structure, domains)
    answer = creator.revise(variables[x], variables[y])
    return {"returned": truth(answer), "domains": plain(creator.domains)}


@task.shows
def with_the_arc(structure: list[str], domains: Domains, x: Slot, y: Slot) -> Figures:
    names = names_in(structure)
    return puzzle(structure, domains) | {"x, y": f"{names[x]}, {names[y]}"}


def is_fair(arguments: Arguments) -> bool:
    _, domains, x, y = arguments
    return supported(domains, x, y) == supported(domains, x, y, distinct=True)


@task.cases(count=70, admit=is_fair)
def crossings(draw: Draw) -> Arguments | None:
    rng = draw.random
    domains = domains_around(rng, solved_grid(rng, rng.randint(2, 3)), 7)
    if not (arcs := all_arcs(domains)):
        return None
    (x, y), kind = rng.choice(arcs), rng.random()
    kept = sorted(supported(domains, x, y))
    doomed = [word for word in domains[x] if word not in kept]
    if kind < 0.25:
        domains[x] = kept
    elif kind < 0.4:
        domains[x] = doomed or kept
    elif kind < 0.55:
        domains[x] = sorted(kept + doomed[:1])
    elif kind < 0.65:
        domains[y] = [rng.choice(domains[y])]
    return structure_of(domains), domains, x, y


@task.check(weight=5, title="Removes exactly the words with no partner")
def removal(call: Call) -> None:
    """Remove the words of x that no word of y agrees with at the overlap, and no other word.

    A word may count as its own partner, or not. x and y always overlap.
    """
    structure, domains, x, y = call.args
    left, names = domains_after(call), names_in(structure)
    due = {slot: set(words) for slot, words in domains.items()} | {x: supported(domains, x, y)}
    if left == due:
        return
    shows = {"You left": domains_text(structure, left), "Should be": domains_text(structure, due)}
    if others := [slot for slot in names if slot != x and left[slot] != due[slot]]:
        raise Wrong(
            "changed the domain of another variable than x.",
            detail=f"x is {names[x]}, and you changed {names[others[0]]}.",
            hint="Only self.domains[x] may lose words.",
            code="other",
            shows=shows,
        )
    if lost := sorted(due[x] - left[x]):
        partners = [word for word in domains[y] if agree(x, lost[0], y, word)]
        raise Wrong(
            "removed a word that has a partner.",
            detail=f"{crossing(structure, x, lost[0], y)}, and there is {listed(partners[:1])}.",
            hint="One partner is enough. Which index of overlaps[x, y] belongs to which word?",
            code="removed",
            shows=shows,
        )
    if kept := sorted(left[x].intersection(domains[x]) - due[x]):
        raise Wrong(
            "kept a word that has no partner.",
            detail=f"{crossing(structure, x, kept[0], y)}, and there is none.",
            hint="Decide again for each word of x, by its letter at the overlap.",
            code="kept",
            shows=shows,
        )
    raise Wrong("added a word to x.", hint="revise only removes.", code="added", shows=shows)


@task.mistake(hint="A word stays if any one word of y agrees. Look at them all before you decide.")
def first_clash(call: Call) -> bool:
    """A word is removed as soon as one word of y conflicts with it."""
    _, domains, x, y = call.args
    kept = {a for a in domains[x] if all(agree(x, a, y, b) for b in domains[y])}
    return domains_after(call)[x] == kept


@task.mistake(
    hint="Remember that you removed a word, go on with the others, and return after the loop."
)
def one_removal(call: Call) -> bool:
    """It stops after the first word that it removes."""
    _, domains, x, y = call.args
    left, due = domains_after(call)[x], supported(domains, x, y)
    return due <= left and len(left) == max(len(due), len(domains[x]) - 1)


@task.mistake(hint="With i, j = self.crossword.overlaps[x, y], only index j of y's word counts.")
def letter_anywhere(call: Call) -> bool:
    """The letter is looked for anywhere in the words of y."""
    _, domains, x, y = call.args
    i, _ = overlap(x, y) or (0, 0)
    return domains_after(call)[x] == {a for a in domains[x] if a[i] in "".join(domains[y])}


@task.check(weight=2, title="Returns whether a word was removed")
def answer(call: Call) -> None:
    """Return True if the domain of x lost a word, and False if not."""
    _, domains, x, _ = call.args
    went = set(domains[x]) - domains_after(call)[x]
    if bool(call.result["returned"]) != bool(went):
        raise Wrong(
            "did not return True after a removal."
            if went
            else "returned True, and removed nothing.",
            detail=f"You removed {listed(went)}." if went else "Every word of x has a partner.",
            hint="ac3 relies on this answer to know which arcs need another look.",
            expected=bool(went),
            code="silent" if went else "false-alarm",
        )


@task.mistake(hint="Set your flag only where a word is removed. Check that line's indentation.")
def always_true(call: Call) -> bool:
    """It always reports a change."""
    return bool(call.result["returned"])


revise.attempts = ("first-clash", "one-removal", "letter-anywhere")
revise.suspects = {
    "removal": (r"\bif\b.*\].*[!=]=", r"\.(remove|discard)\("),
    "answer": ("= True",),
}
