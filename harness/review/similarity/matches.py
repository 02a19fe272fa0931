"""The passages of a pair that belong side by side, and the lines to mark in them."""

from __future__ import annotations

from collections import Counter
from typing import NamedTuple

import numpy as np

from harness.common.text import printable
from harness.review.similarity.fingerprints import SHORT_RUN, Prints, fingerprints
from harness.review.similarity.tokens import Passage, passages
from harness.review.similarity.works import Work

MAX_MATCHES = 20
LEAST_SHARE = 0.15  # of the shorter passage: any two have a short run or so in common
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


def matches(a: Work, b: Work, rare: Prints, run: int = SHORT_RUN) -> list[tuple[Excerpt, Excerpt]]:
    """Each passage of `a` with the one of `b` that is most like it, the longest match first."""
    ours, theirs = _placed(a, run), _placed(b, run)
    where: dict[int, set[int]] = {}
    for number, placed in enumerate(theirs):
        for mark in placed.prints:
            where.setdefault(mark, set()).add(number)
    marks = np.array([m for placed in ours for m in placed.prints if m in where], np.uint64)
    is_rare = np.searchsorted(rare, marks, "right") > np.searchsorted(rare, marks, "left")
    counting = set(marks[is_rare].tolist())
    found = []
    for placed in ours:
        own = counting.intersection(placed.prints)
        for number, _ in Counter(n for mark in sorted(own) for n in where[mark]).most_common(1):
            found.append((placed, theirs[number], own.intersection(theirs[number].prints)))
    found.sort(key=lambda match: -len(match[2]))
    telling = [match for match in found if _is_telling(*match)] or found[:1]
    return [
        (_excerpt(a, x, both, run), _excerpt(b, y, both, run))
        for x, y, both in telling[:MAX_MATCHES]
    ]


def _is_telling(ours: _Placed, theirs: _Placed, both: set[int]) -> bool:
    shorter = min(len(ours.prints), len(theirs.prints))
    return len(both) >= min(max(SHORT_RUN / 2, LEAST_SHARE * shorter), 4 * SHORT_RUN)


def _placed(work: Work, run: int) -> list[_Placed]:
    return [
        _Placed(file, passage, fingerprints(passage, run).tolist())
        for file, text in work.files.items()
        for passage in passages(text)
    ]


def _excerpt(work: Work, placed: _Placed, shared: set[int], run: int) -> Excerpt:
    first, tokens = placed.passage
    starts = [place for place, mark in enumerate(placed.prints) if mark in shared]
    marked = {token.line for start in starts for token in tokens[start : start + run]}
    is_cut = tokens[-1].line - first >= MAX_LINES
    first = max(first, min(marked) - 3) if is_cut else first
    lines = work.files[placed.file].split("\n")[first - 1 : tokens[-1].line][:MAX_LINES]
    text = "\n".join(printable(line, MAX_COLUMNS) for line in lines)
    return Excerpt(printable(placed.file), first, text, {n - first + 1 for n in marked}, is_cut)
