"""The progress bar, and how many things to do at a time."""

from __future__ import annotations

import os
import sys
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from typing import Any, TypeVar

Item = TypeVar("Item")
Outcome = TypeVar("Outcome")


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def in_threads(job: Callable[[Item], Outcome], items: Iterable[Item], jobs: int) -> list[Outcome]:
    """The outcomes in order. For jobs that mostly wait for a worker."""
    if jobs == 1:
        return list(map(job, items))
    pool = ThreadPoolExecutor(jobs)
    try:
        return list(pool.map(job, items))
    finally:
        pool.shutdown(wait=False, cancel_futures=True)  # so that Ctrl-C starts nothing more


@contextmanager
def progress(total: int, what: str) -> Iterator[Any]:
    """A bar with an `update` method. In a log it writes a line only now and then."""
    from tqdm import tqdm

    pause = 0.1 if sys.stderr.isatty() else 30
    with tqdm(total=total, desc=what, unit="", mininterval=pause, maxinterval=60) as bar:
        yield bar
