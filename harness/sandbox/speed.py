"""How slow this machine is, so that a time budget means the same work everywhere."""

import time
from functools import cache

# What the yardstick takes on the standard machine, on which budgets are stated.
STANDARD_SECONDS = 0.0020
_COARSE_CLOCK = 0.016  # Windows counts CPU time in steps of this size


@cache
def slowness() -> float:
    """This machine's time for a fixed piece of solver-like work, over the standard machine's."""
    return round(min(max(_measure() / STANDARD_SECONDS, 0.5), 50), 2)


def _measure() -> float:
    times = []
    for _ in range(7):
        start = time.thread_time()
        _queens(8, ())
        times.append(time.thread_time() - start)
    if min(times) > 0:
        return sorted(times)[3]
    start, runs = time.thread_time(), 0
    while time.thread_time() - start < 10 * _COARSE_CLOCK:
        _queens(8, ())
        runs += 1
    return (time.thread_time() - start) / runs


def _queens(size: int, placed: tuple[int, ...]) -> int:
    if len(placed) == 4:
        return 1
    return sum(
        _queens(size, (*placed, column))
        for column in range(size)
        if all(abs(column - old) not in (0, len(placed) - row) for row, old in enumerate(placed))
    )
