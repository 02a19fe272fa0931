"""How slow this machine is, so that a time budget means the same work everywhere."""

import os
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cache

# What the yardstick takes on the standard machine, on which budgets are stated.
STANDARD_SECONDS = 0.0020
SAMPLES = 4
_COARSE_CLOCK = 0.016  # Windows counts CPU time in steps of this size


@cache
def slowness() -> float:
    """This machine's time for a fixed piece of solver-like work, over the standard machine's.

    It is the unit in which limits are shown. A long call is paced while it runs (see Meter), so
    no verdict hangs on this figure. Whatever disturbs a sample makes it slower, so the best counts.
    """
    best = min(sample() for _ in range(SAMPLES))
    if not best:
        start, runs = time.thread_time(), 0
        while time.thread_time() - start < 10 * _COARSE_CLOCK:
            _queens(8, ())
            runs += 1
        best = (time.thread_time() - start) / runs / STANDARD_SECONDS
    return round(min(max(best, 0.5), 50), 2)


def sample(processor: int | None = None) -> float:
    """The slowness at this moment, on this processor. It is 0 if the clock is too coarse."""
    with _pinned(processor):
        start = time.thread_time()
        _queens(8, ())
        seconds = time.thread_time() - start
    return 0 if os.name == "nt" else seconds / STANDARD_SECONDS


@contextmanager
def _pinned(processor: int | None) -> Iterator[None]:
    allowed = None
    if processor is not None and hasattr(os, "sched_setaffinity"):
        with suppress(OSError):
            allowed = os.sched_getaffinity(0)
            os.sched_setaffinity(0, {processor})  # for this thread alone
    try:
        yield
    finally:
        if allowed is not None:
            with suppress(OSError):
                os.sched_setaffinity(0, allowed)


def _queens(size: int, placed: tuple[int, ...]) -> int:
    if len(placed) == 4:
        return 1
    return sum(
        _queens(size, (*placed, column))
        for column in range(size)
        if all(abs(column - old) not in (0, len(placed) - row) for row, old in enumerate(placed))
    )
