"""A number for every run of tokens, which renaming does not change."""

from __future__ import annotations

from collections.abc import Iterable
from functools import lru_cache
from zlib import crc32

import numpy as np
from numpy.typing import NDArray

from harness.review.similarity.tokens import Passage, passages

RUN = 24  # tokens, or about four lines: one such run in common means something by itself
SHORT_RUN = 8  # about a line, so that most survive reworking. Only their share means anything.
Prints = NDArray[np.uint64]
_END = 0  # of a passage, which no run crosses
_MIXER = np.uint64(0x9E3779B97F4A7C15)


def fingerprints(passage: Passage, run: int = RUN) -> Prints:
    """One for each token that starts a run."""
    return _runs(_codes([passage]), run)


def distinct_prints(texts: Iterable[str]) -> Prints:
    return prints_by_length(texts, [RUN])[0]


def prints_by_length(texts: Iterable[str], runs: Iterable[int]) -> list[Prints]:
    """The distinct fingerprints for each length of run, from one reading of the texts."""
    codes = _codes(passage for text in texts for passage in passages(text))
    return [_distinct(_runs(codes, run)) for run in runs]


def _distinct(prints: Prints) -> Prints:
    """On so few, sorting is several times as quick as np.unique."""
    prints = np.sort(prints)
    return np.concatenate([prints[:1], prints[1:][prints[1:] != prints[:-1]]])


def _codes(found: Iterable[Passage]) -> Prints:
    """A chosen name counts as the distance back to its last use within the run.

    So `a[b] = a` matches `x[y] = x`, but not `x[y] = z`.
    """
    numbers = []
    for passage in found:
        last_use: dict[str, int] = {}
        for place, (text, _, is_chosen) in enumerate(passage.tokens):
            if is_chosen:
                distance = place - last_use.get(text, -RUN)
                numbers.append(distance if distance < RUN else RUN)
                last_use[text] = place
            else:
                numbers.append(_number(text))
        numbers.append(_END)
    return np.array(numbers, np.uint64)


@lru_cache(maxsize=4096)
def _number(text: str) -> int:
    return RUN + 1 + crc32(text.encode(errors="replace"))


def _runs(codes: Prints, run: int) -> Prints:
    count = max(0, len(codes) - run + 1)
    prints, is_whole = np.full(count, run, np.uint64), np.ones(count, bool)
    for offset in range(run):
        column = codes[offset : offset + count]
        prints = prints * _MIXER + column * ((column <= offset) | (column > RUN))
        is_whole &= column != _END
    return prints[is_whole]
