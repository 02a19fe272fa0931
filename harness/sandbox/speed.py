"""How slow this machine is, so that a time budget means the same work everywhere."""

import os
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cache
from itertools import pairwise

from harness.common.errors import SandboxError

# What the yardstick takes on the standard machine, on which budgets are stated.
STANDARD_SECONDS = 0.0020
SAMPLES = 4
COARSE_STEP = STANDARD_SECONDS / 20  # a clock with longer steps cannot time one yardstick
COARSE_SAMPLE_SECONDS = 0.16
MAX_READINGS = 10**6  # of a clock that does not move; over a second of work


@cache
def slowness() -> float:
    """This machine's time for a fixed piece of solver-like work, over the standard machine's.

    It is the unit in which limits are shown. A long call is paced while it runs (see Meter), so
    no verdict hangs on this figure, unless the clock is too coarse for pacing. Whatever disturbs
    a sample makes it slower, so the best counts.
    """
    best = _over_many_steps() if _is_coarse() else min(sample() for _ in range(SAMPLES))
    return round(min(max(best, 0.5), 50), 2)


def sample(processor: int | None = None) -> float:
    """The slowness at this moment, on this processor. It is 0 if the clock is too coarse."""
    if _is_coarse():
        return 0
    with _pinned(processor):
        start = time.thread_time()
        _queens(8, ())
        return (time.thread_time() - start) / STANDARD_SECONDS


@cache
def clock_step() -> float:
    """The least by which the CPU clock moves. gVisor states a nanosecond, and moves by 10 ms."""
    readings = [_next_reading() for _ in range(SAMPLES)]
    return min(later - earlier for earlier, later in pairwise(readings))


def _is_coarse() -> bool:
    return clock_step() > COARSE_STEP


def _next_reading() -> float:
    """Work until the CPU clock moves."""
    before = time.thread_time()
    for _ in range(MAX_READINGS):
        if (now := time.thread_time()) > before:
            return now
        sum(range(100))
    raise SandboxError("this machine's CPU clock does not move, so nothing can be timed on it.")


def _over_many_steps() -> float:
    """The slowness by a coarse clock, from one of its steps to a much later one."""
    start, runs = _next_reading(), 0
    while (seconds := time.thread_time() - start) < COARSE_SAMPLE_SECONDS:
        _queens(8, ())
        runs += 1
    return seconds / max(runs, 1) / STANDARD_SECONDS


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
