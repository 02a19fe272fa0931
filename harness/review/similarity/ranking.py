"""Scoring pairs by the rare fingerprints that they share."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

import numpy as np

from harness.review.similarity.fingerprints import RUN, SHORT_RUN, Prints, prints_by_length
from harness.review.similarity.overlaps import Holdings, Weights
from harness.review.similarity.works import Work, textbook

MANY = 12  # this many holders may be a ring of copiers, however small the class
FEW = 5  # in a smaller class, what all have may well be copied
LITTLE = 40.0  # the weight of about six lines, so that two near-empty files do not score high
LITTLE_OF_KIT = 27.0  # less, since honest solvers have next to nothing in common with the kit
CHANCE = 0.2  # over the number of works: what honest ones share where few show what is usual
RELATED = 0.25  # the share of their code that makes two works count as one source
IDENTICAL = 0.75  # the same, if code that most of the class has is counted too
WORTH_A_LOOK = 0.2
NEAREST = 20  # pairs kept for each student: 3,000 students make 4.5 million
_RUNS = (SHORT_RUN, RUN)  # between students, and with the kit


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
    rare: Prints  # the short runs that count between students, sorted
    rare_in_kit: Prints  # the long ones that count with the kit
    suspected: Collection[tuple[str, str]] = ()  # the ids of pairs listed for their mistakes

    @property
    def worth_a_look(self) -> list[Pair]:
        return [
            pair
            for pair in self.pairs
            if pair.score >= WORTH_A_LOOK or (pair.a.id, pair.b.id) in self.suspected
        ]


def rank(
    students: list[Work],
    earlier: list[Work],
    kit: list[Work],
    given: list[str],
    wanted: Collection[tuple[str, str]] = (),
) -> Ranking:
    """Each student's nearest matches, and the `wanted` pairs of ids however unlike they are."""
    people, free = [*students, *earlier], prints_by_length(given, _RUNS)
    of_kit = [prints_by_length(work.files.values(), _RUNS) for work in kit]
    # Two students who took from the kit are each paired with the kit, and not with each other.
    not_theirs = np.unique(np.concatenate([free[0], *(own[0] for own in of_kit)]))
    kit_long = [np.setdiff1d(own[1], free[1], True) for own in of_kit]
    in_kit = np.unique(np.concatenate([np.zeros(0, np.uint64), *kit_long]))
    short, long = [], []
    for work in people:
        own = prints_by_length(work.files.values(), _RUNS)
        short.append(own[0][_times_in(not_theirs, own[0]) == 0])
        long.append(own[1][_times_in(in_kit, own[1]) > 0])
    places = {work.id: place for place, work in enumerate(students)}
    asked: dict[int, list[int]] = {}
    for one, other in wanted:
        asked.setdefault(places[one], []).append(places[other])
    scores, rare = _between_people(Holdings(short), len(students), asked)
    with_kit, rare_in_kit = _with_kit(Holdings(long + kit_long), len(students), len(people))
    works = [*people, *kit]
    pairs = [
        Pair(works[a], works[b], score, b >= len(people))
        for (a, b), score in sorted((scores | with_kit).items(), key=lambda one: (-one[1], one[0]))
    ]
    return Ranking(pairs, len(students), len(earlier), rare, rare_in_kit)


def _between_people(
    held: Holdings, students: int, asked: dict[int, list[int]]
) -> tuple[dict[tuple[int, int], float], Prints]:
    unusual = _unusual(held.prints, SHORT_RUN)
    votes = _votes(held, unusual)
    weights = unusual * _rarity(held.holders(votes), float(votes.sum()))
    totals, chance = held.totals(weights), CHANCE / max(2, votes.sum())
    scores = {}
    for a, shared in enumerate(held.shared(weights, students)):
        row = (shared / (np.minimum(totals, totals[a]) + LITTLE) - chance).clip(0) / (1 - chance)
        for b in (*_nearest(row), *asked.get(a, ())):
            scores[min(a, b), max(a, b)] = round(float(row[b]), 3)
    return scores, held.prints[weights > 0]


def _votes(held: Holdings, unusual: Weights) -> Weights:
    """Each work's say in what is common. A ring shares one vote, or it would hide itself."""
    holders = held.holders(np.ones(held.works))
    # What all have, each beside much of their own, is a starter that nobody named.
    most = _but_for_a_ring(holders, held.works) * (holders < max(FEW, held.works))
    telling, common = unusual * most, unusual * (1 - most)
    sizes, wholes, votes = held.totals(telling), held.totals(unusual), np.ones(held.works)
    rows = zip(held.shared(telling, held.works), held.shared(common, held.works))
    for a, (shared, rest) in enumerate(rows):
        is_related = shared >= RELATED * (np.minimum(sizes, sizes[a]) + LITTLE)
        is_identical = shared + rest > IDENTICAL * np.maximum(wholes, wholes[a])
        votes[a] /= 1 + np.count_nonzero(is_related | is_identical)
    return votes


def _with_kit(
    held: Holdings, students: int, people: int
) -> tuple[dict[tuple[int, int], float], Prints]:
    holders = held.holders((np.arange(held.works) < people).astype(float))
    weights = _unusual(held.prints, RUN) * _but_for_a_ring(holders, people)
    scores: dict[tuple[int, int], float] = {}
    for a, shared in enumerate(held.shared(weights, students)):
        # The kit's files are long and mostly about other things, so their size says nothing.
        row = shared[people:] / (shared[people:] + LITTLE_OF_KIT)
        scores |= {(a, people + b): round(float(row[b]), 3) for b in _nearest(row)}
    return scores, held.prints[weights > 0]


def _rarity(holders: Weights, people: float) -> Weights:
    """1 for what two hold, falling to 0 for what half of the class does."""
    return _falling(holders - 1, max(MANY, people / 2)) ** 2


def _but_for_a_ring(holders: Weights, people: int) -> Weights:
    """1 for as many as may be a ring, falling to 0 for three quarters of the class."""
    return _falling(holders / MANY, max(MANY + 1, people * 0.75) / MANY)


def _falling(values: Weights, end: float) -> Weights:
    weights: Weights = (1 - np.log(values.clip(1)) / np.log(end)).clip(0) * (values < end)
    return weights


def _unusual(prints: Prints, run: int) -> Weights:
    """A small class cannot show what is usual, so the bundled solvers have a say too."""
    return 1 / (1 + 2 * _times_in(_textbook_prints()[run], prints))


@cache
def _textbook_prints() -> dict[int, Prints]:
    """Sorted, and each as often as there are solvers that hold it."""
    found = zip(*(prints_by_length([text], _RUNS) for text in textbook()))
    return {run: np.sort(np.concatenate(prints)) for run, prints in zip(_RUNS, found)}


def _times_in(in_order: Prints, prints: Prints) -> Weights:
    times = np.searchsorted(in_order, prints, "right") - np.searchsorted(in_order, prints)
    return times.astype(float)


def _nearest(scores: Weights) -> Iterator[int]:
    rounded = scores.round(3)
    least = np.partition(rounded, -NEAREST)[-NEAREST] if len(scores) > NEAREST else 0
    near = np.flatnonzero((rounded >= least) & (rounded > 0))
    return map(int, near[np.argsort(-rounded[near], kind="stable")[:NEAREST]])
