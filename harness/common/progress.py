"""The progress bar, and how many things to do at a time."""

from __future__ import annotations

import os
import sys
import threading
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from typing import Any, TypeVar

from harness.aliases import old_keywords
from harness.common.console import say

Item = TypeVar("Item")
Outcome = TypeVar("Outcome")


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@old_keywords(lanes="jobs")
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
    with tqdm(
        total=total, desc=what, unit="", mininterval=pause, maxinterval=60, disable=not total
    ) as bar:
        yield bar


@contextmanager
def passing_progress(total: int, what: str) -> Iterator[Callable[[str], None]]:
    """For a command whose output is its result: gives a function that prints one item's.

    Only a terminal shows the bar, only after a second, and it leaves no trace. Its clock runs on
    through a long item.
    """
    if not sys.stderr.isatty():
        yield say
        return
    from tqdm import tqdm

    def tick() -> None:
        while not over.wait(0.5):
            with lock:
                bar.update(0)

    def finish(text: str) -> None:
        with lock:
            bar.clear()
            say(text)
            bar.update()

    over, lock = threading.Event(), threading.Lock()
    with tqdm(
        total=total, desc=what, unit="", delay=1, miniters=0, smoothing=0, leave=False
    ) as bar:
        ticker = threading.Thread(target=tick, daemon=True)
        ticker.start()
        try:
            yield finish
        finally:
            over.set()
            ticker.join()
