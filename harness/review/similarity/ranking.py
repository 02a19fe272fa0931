"""Scoring pairs by the rare fingerprints that they share."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from harness.review.similarity.fingerprints import Prints, distinct_prints
from harness.review.similarity.works import Work, textbook

MANY = 12  # fewer holders than this may be a ring of copiers, however small the class
LITTLE = 60.0  # the weight of about ten lines, so that two near-empty files do not score high
LITTLE_OF_KIT = 20.0  # less, since honest solvers have next to nothing in common with the kit
WORTH_A_LOOK = 0.25
NEAREST = 20  # pairs kept for each student: 3,000 students make 4.5 million


class Pair(NamedTuple):
    a: Work  # always of the class
    b: Work
    score: float
    with_kit: bool


@dataclass
class Ranking:
    pairs: list[Pair]  # most alike first
    students: int
    earlier: int
    rare: Prints  # those that count between students, sorted
    rare_in_kit: Prints

    @property
    def worth_a_look(self) -> list[Pair]:
        return [pair for pair in self.pairs if pair.score >= WORTH_A_LOOK]


def rank(students: list[Work], earlier: list[Work], kit: list[Work], given: list[str]) -> Ranking:
    works, people = [*students, *earlier, *kit], len(students) + len(earlier)
    free = distinct_prints(given)
    held = [np.setdiff1d(distinct_prints(w.files.values()), free, True) for w in works]
    owners = np.repeat(np.arange(len(works)), [len(prints) for prints in held])
    prints, kinds = np.unique(np.concatenate(held), return_inverse=True)
    weights = _rarity(np.bincount(kinds[owners < people], minlength=len(prints)), people)
    # A small class cannot show what is usual, so the bundled solvers have a say too.
    usual = _textbook_prints()
    weights /= 1 + 2 * (np.searchsorted(usual, prints, "right") - np.searchsorted(usual, prints))
    # Two students who took from the kit are each paired with the kit, and not with each other.
    in_kit = np.bincount(kinds[owners >= people], minlength=len(prints)) > 0
    totals = np.bincount(owners, weights[kinds], len(works))
    holders = owners[np.argsort(kinds, kind="stable")]
    starts = np.concatenate([[0], np.cumsum(np.bincount(kinds))])
    scores: dict[tuple[int, int], float] = {}
    for a, own in enumerate(np.split(kinds, np.cumsum([len(p) for p in held]))[: len(students)]):
        own = own[weights[own] > 0]
        counts = starts[own + 1] - starts[own]
        shift = np.repeat(starts[own] - np.cumsum(counts) + counts, counts)
        others, through = holders[np.arange(len(shift)) + shift], np.repeat(own, counts)
        counted = weights[through] * (in_kit[through] == (others >= people))
        shared = np.bincount(others, counted, len(works))
        shared[a] = 0
        # The kit's files are long and mostly about other things, so their size says nothing.
        sizes = np.minimum(totals, totals[a]) + LITTLE
        sizes[people:] = shared[people:] + LITTLE_OF_KIT
        for b, score in _nearest(shared / sizes):
            scores[min(a, b), max(a, b)] = score
    pairs = [
        Pair(works[a], works[b], score, b >= people)
        for (a, b), score in sorted(scores.items(), key=lambda item: (-item[1], item[0]))
    ]
    rare = weights > 0
    return Ranking(
        pairs, len(students), len(earlier), prints[rare & ~in_kit], prints[rare & in_kit]
    )


@cache
def _textbook_prints() -> Prints:
    """Sorted, and each as often as there are solvers that hold it."""
    return np.sort(np.concatenate([distinct_prints([text]) for text in textbook()]))


def _rarity(holders: NDArray[np.intp], people: int) -> NDArray[np.float64]:
    """1 for what two hold, falling to 0 for what half of the class does."""
    many = max(MANY, people / 2)
    weights: NDArray[np.float64] = 1 - np.log(np.clip(holders - 1, 1, many)) / np.log(many)
    return weights * (holders - 1 < many)


def _nearest(scores: NDArray[np.floating]) -> Iterator[tuple[int, float]]:
    for place in np.argsort(-scores, kind="stable")[:NEAREST]:
        if score := round(float(scores[place]), 3):
            yield int(place), score
