"""Random grids, and words that come close to filling them."""

from __future__ import annotations

from itertools import combinations
from random import Random

from .grids import Slot, cells, is_grid, overlap
from .rules import Assignment, agree, still_possible

# Made of few letters, so that words often cross.
_WORDS = """
AN AS AT NO ON OR SO TO
ANT ARE ART ATE EAR EAT EEL ERA LET LOT NET NOR NOT OAR OAT ONE ORE RAN RAT ROE ROT SAT SEA SEE
SET SON TAN TAR TEA TEE TEN TOE TON TOO
ALSO AREA EARN EASE EAST ELSE LANE LAST LATE LEAN LENS LESS LOAN LOSE LOST NEAR NEAT NEON NEST
NOON NOSE NOTE ONTO ORAL RATE REAL RENT REST ROLE ROOT ROSE SALE SALT SEAL SEAT SENT SOON SORT
STAR TALE TEAR TENT TEST TONE TOOL TREE
ALERT ALONE ALTER ARENA AROSE EATEN ENTER ERASE ERROR LASER LATER LEARN LEAST LOOSE NASAL ONSET
OTTER RESET ROAST SALON SENSE SNARE SOLAR STALE START STEEL STONE STORE TASTE TENOR TOAST TOTAL
TREAT
ASSERT EASTER ENTREE LESSON LETTER ORATOR REASON RENTAL SEASON SENATE STREET TALENT
"""
WORDS = _WORDS.split()
OF_LENGTH = {n: [word for word in WORDS if len(word) == n] for n in range(2, 7)}
_LENGTHS = (2, 3, 3, 3, 3, 4, 4, 4, 5, 5)


def grid(rng: Random, size: int, *, loners: int = 0) -> list[Slot]:
    """Up to `size` connected slots, with rings where they fit, and `loners` that cross nothing."""
    slots: list[Slot] = [(0, 0, rng.choice(("across", "down")), rng.choice(_LENGTHS))]
    for _ in range(size - 1):
        options = [_through(rng, rng.choice(slots)) for _ in range(25)]
        if rng.random() < 0.5:
            options.sort(key=lambda new: -sum(bool(overlap(new, old)) for old in slots))
        slots += next(([new] for new in options if is_grid([*slots, new])), [])
    for _ in range(loners):
        bottom = max(i for slot in slots for i, _ in cells(slot))
        slots.append((bottom + 2, min(slot[1] for slot in slots), "across", rng.choice(_LENGTHS)))
    top, left = min(slot[0] for slot in slots), min(slot[1] for slot in slots)
    rng.shuffle(slots)
    return [(i - top, j - left, direction, length) for i, j, direction, length in slots]


def _through(rng: Random, slot: Slot) -> Slot:
    (i, j), length = rng.choice(cells(slot)), rng.choice(_LENGTHS)
    back = rng.randrange(length)
    return (i - back, j, "down", length) if slot[2] == "across" else (i, j - back, "across", length)


def filling(rng: Random, slots: list[Slot], start: Assignment) -> dict[Slot, str] | None:
    """`start` with a word for every other slot, or None if a few greedy tries find none."""
    domains = {slot: OF_LENGTH[slot[3]] for slot in slots}
    for _ in range(5):
        filled = dict(start)
        while len(filled) < len(slots):
            free = {x: still_possible(domains, filled, x) for x in slots if x not in filled}
            slot = min(free, key=lambda x: len(free[x]))
            if not free[slot]:
                break
            filled[slot] = rng.choice(free[slot])
        else:
            return {slot: filled[slot] for slot in slots}
    return None


def solved_grid(rng: Random, size: int, *, loners: int = 0) -> dict[Slot, str]:
    while not (filled := filling(rng, grid(rng, size, loners=loners), {})):
        pass
    return filled


def solved_by_a_repeat(rng: Random, size: int) -> dict[Slot, str]:
    """A filled grid whose only fault is that one word is in it twice."""
    while True:
        slots = grid(rng, size)
        if pairs := [(x, y) for x, y in combinations(slots, 2) if x[3] == y[3]]:
            x, y = rng.choice(pairs)
            word = rng.choice(OF_LENGTH[x[3]])
            if agree(x, word, y, word) and (filled := filling(rng, slots, {x: word, y: word})):
                return filled


def domains_around(rng: Random, solution: Assignment, most: int) -> dict[Slot, list[str]]:
    """Each slot's own word and up to `most` others, which slots of one length often share."""
    pools = {n: rng.sample(words, min(len(words), 2 * most)) for n, words in OF_LENGTH.items()}
    return {
        slot: sorted({word, *rng.sample(pools[slot[3]], rng.randint(1, most))})
        for slot, word in solution.items()
    }


def some_of(rng: Random, solution: Assignment, size: int) -> dict[Slot, str]:
    return {slot: solution[slot] for slot in rng.sample(list(solution), size)}
