"""The passages of a pair that belong side by side, and the lines to mark in them."""

from __future__ import annotations

from collections import Counter
from typing import NamedTuple

import numpy as np

from harness.common.text import printable
from harness.review.similarity.fingerprints import RUN, Prints, fingerprints
from harness.review.similarity.tokens import Passage, passages
from harness.review.similarity.works import Work

MAX_MATCHES = 20
MAX_LINES = 150
MAX_COLUMNS = 300


class Excerpt(NamedTuple):
    file: str
    first: int
    text: str
    marked: set[int]  # counted from the excerpt's first line, which is 1
    is_cut: bool


class _Placed(NamedTuple):
    file: str
    passage: Passage
    prints: list[int]


def matches(a: Work, b: Work, rare: Prints) -> list[tuple[Excerpt, Excerpt]]:
    """Each passage of `a` with the one of `b` that is most like it, the longest match first."""
    ours, theirs = _placed(a), _placed(b)
    where = {mark: number for number, placed in enumerate(theirs) for mark in placed.prints}
    marks = np.array([m for placed in ours for m in placed.prints if m in where], np.uint64)
    is_rare = np.searchsorted(rare, marks, "right") > np.searchsorted(rare, marks, "left")
    counting = set(marks[is_rare].tolist())
    found = []
    for placed in ours:
        own = counting.intersection(placed.prints)
        for number, _ in Counter(where[mark] for mark in sorted(own)).most_common(1):
            found.append((placed, theirs[number], own.intersection(theirs[number].prints)))
    found.sort(key=lambda match: -len(match[2]))
    return [(_excerpt(a, x, both), _excerpt(b, y, both)) for x, y, both in found[:MAX_MATCHES]]


def _placed(work: Work) -> list[_Placed]:
    return [
        _Placed(file, passage, fingerprints(passage).tolist())
        for file, text in work.files.items()
        for passage in passages(text)
    ]


def _excerpt(work: Work, placed: _Placed, shared: set[int]) -> Excerpt:
    first, tokens = placed.passage
    starts = [place for place, mark in enumerate(placed.prints) if mark in shared]
    marked = {token.line for start in starts for token in tokens[start : start + RUN]}
    is_cut = tokens[-1].line - first >= MAX_LINES
    first = max(first, min(marked) - 3) if is_cut else first
    lines = work.files[placed.file].split("\n")[first - 1 : tokens[-1].line][:MAX_LINES]
    text = "\n".join(printable(line, MAX_COLUMNS) for line in lines)
    return Excerpt(printable(placed.file), first, text, {n - first + 1 for n in marked}, is_cut)
