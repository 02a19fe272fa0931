"""A number for every run of tokens, which renaming does not change."""

from __future__ import annotations

from collections.abc import Iterable
from zlib import crc32

import numpy as np
from numpy.typing import NDArray

from harness.review.similarity.tokens import Passage, passages

RUN = 24  # tokens, or about four lines. Honest solvers share many shorter runs.
Prints = NDArray[np.uint64]
_MIXER = np.uint64(0x9E3779B97F4A7C15)


def fingerprints(passage: Passage) -> Prints:
    """One for each token that starts a run.

    A chosen name counts as the distance back to its last use within the run. So `a[b] = a`
    matches `x[y] = x`, but not `x[y] = z`.
    """
    count = len(passage.tokens) - RUN + 1
    if count <= 0:
        return np.zeros(0, np.uint64)
    last_use: dict[str, int] = {}
    numbers = []
    for place, (text, _, is_chosen) in enumerate(passage.tokens):
        if is_chosen:
            numbers.append(min(place - last_use.get(text, -RUN), RUN))
            last_use[text] = place
        else:
            numbers.append(RUN + 1 + crc32(text.encode(errors="replace")))
    codes, prints = np.array(numbers, np.uint64), np.zeros(count, np.uint64)
    for offset in range(RUN):
        column = codes[offset : offset + count]
        prints = prints * _MIXER + column * ((column <= offset) | (column > RUN))
    return prints


def distinct_prints(texts: Iterable[str]) -> Prints:
    found = [fingerprints(passage) for text in texts for passage in passages(text)]
    return np.unique(np.concatenate([np.zeros(0, np.uint64), *found]))
