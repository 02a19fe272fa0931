"""How much weight each work shares with every other, for thousands of works."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from harness.review.similarity.fingerprints import Prints

Weights = NDArray[np.float64]
ROWS = 256  # worked out at a time, so that memory does not grow with the square of the class
WIDESPREAD = 1 / 40  # held by more of the works, a matrix product beats following the holders


class Holdings:
    """Who holds which fingerprint. Weights are in the order of `prints`."""

    def __init__(self, held: list[Prints]) -> None:
        every = np.concatenate([np.zeros(0, np.uint64), *held])
        sizes, order = [len(own) for own in held], np.argsort(every)
        is_first = np.ones(len(every), bool)
        is_first[1:] = np.diff(every[order]) != 0
        self.works, self.prints = len(held), every[order[is_first]]
        self._kinds = np.empty(len(every), np.intp)
        self._kinds[order] = np.cumsum(is_first) - 1
        self._own = np.split(self._kinds, np.cumsum(sizes))[:-1]
        self._owners = np.repeat(np.arange(self.works), sizes)
        self._holders, self._starts = self._owners[order], np.flatnonzero(is_first)
        self._counts = np.bincount(self._kinds)

    def holders(self, votes: Weights) -> Weights:
        """For each fingerprint, the votes of the works that hold it."""
        return np.bincount(self._kinds, votes[self._owners]).astype(float)

    def totals(self, weights: Weights) -> Weights:
        return np.bincount(self._owners, weights[self._kinds], self.works).astype(float)

    def shared(self, weights: Weights, works: int) -> Iterator[Weights]:
        """A row for each of the first works: the weight that it shares with each other work."""
        counted = (weights > 0) & (self._counts > 1)
        is_wide = counted & (self._counts > self.works * WIDESPREAD)
        matrix = np.zeros((self.works, int(is_wide.sum())), np.float32)
        wide = is_wide[self._kinds]
        matrix[self._owners[wide], (np.cumsum(is_wide) - 1)[self._kinds[wide]]] = 1
        is_narrow, columns = counted & ~is_wide, weights[is_wide].astype(np.float32)
        for first in range(0, works, ROWS):
            rows = (matrix[first : min(first + ROWS, works)] * columns) @ matrix.T
            for work, wide_part in enumerate(rows, first):
                own = self._own[work][is_narrow[self._own[work]]]
                counts = self._counts[own]
                shift = np.repeat(self._starts[own] - np.cumsum(counts) + counts, counts)
                others = self._holders[np.arange(len(shift)) + shift]
                row = np.bincount(others, np.repeat(weights[own], counts), self.works)
                row = row + wide_part.astype(float)
                row[work] = 0
                yield row
