"""Measuring a worker from outside: its time, its memory and its folder."""

from __future__ import annotations

import time
from collections.abc import Callable
from typing import TypeVar

from harness.common.errors import SandboxError
from harness.sandbox import speed
from harness.sandbox.inside.scratch import MAX_SCRATCH_BYTES, is_overfull
from harness.sandbox.link import Link
from harness.sandbox.replies import Failure

TICK = 0.02
PACED_AFTER = 0.05  # seconds of one request; shorter ones are near no limit
# Printing must not cost points, so raw output buys back the time that it takes, up to a point.
OUTPUT_BYTES_PER_SECOND = 100e6
MAX_OUTPUT_CREDIT = 5.0
ATTEMPTS = 3
Value = TypeVar("Value")


def wall_seconds(limit: float) -> float:
    return 20 * limit + 10


def measured(what: str, measure: Callable[[], Value]) -> Value:
    """Never a guess, for or against the student."""
    return retried(measure, f"a worker's {what} could not be read")


def retried(action: Callable[[], Value], failure: str) -> Value:
    """The system may refuse for a moment, as while a process is ending."""
    for _ in range(ATTEMPTS):
        try:
            return action()
        except OSError as error:
            cause = error
        time.sleep(TICK)
    raise SandboxError(f"{failure}: {cause}") from cause


class Meter:
    """Counts CPU time and sleep. Time spent queueing for a busy processor is not counted.

    A processor's speed can halve from one second to the next, when its neighbors get busy. So
    the yardstick runs on the worker's processor at every tick, and each tick's CPU time is
    counted at the speed that this shows.
    """

    def __init__(self, link: Link, batch_limit: float, memory_mb: int) -> None:
        self._link, self._memory_mb = link, memory_mb
        self._cpu = measured("CPU time", link.cpu_seconds)
        self._inspected = self._clock = self._batch_started = time.monotonic()
        # Wall time, less any pause of the grader's own; and how much of it the worker was asleep.
        self._watched = self._seen_asleep = self._batch_seen_asleep = 0.0
        self._used = self._slept = 0.0
        self._pace = 1.0
        self._memory_at_half_time = 0
        self.batch_limit, self.batch_used = batch_limit, 0.0

    def restart(self) -> float:
        """Begin on the next request. Return the CPU time that the last one took."""
        self._count()
        used = self._used
        self.batch_used += used + self._slept
        self._clock = time.monotonic()
        self._used = self._slept = self._watched = self._seen_asleep = 0.0
        return used

    def exceeded(self, limit: float, output_bytes: int) -> Failure | None:
        now = time.monotonic()
        if now - self._inspected < TICK:
            return None
        self._inspected = now
        memory = measured("memory", self._link.memory_bytes)
        if memory > self._memory_mb << 20:
            return Failure("memory", limit=self._memory_mb)
        if measured("folder", lambda: is_overfull(self._link.scratch)):
            return Failure("disk", limit=MAX_SCRATCH_BYTES >> 20)
        elapsed, self._clock = min(now - self._clock, 5 * TICK), now
        self._watched += elapsed
        if asleep := measured("state", self._link.is_waiting):
            self._seen_asleep += elapsed
            self._batch_seen_asleep += elapsed
        if self._count() < elapsed / 50 and asleep:
            self._slept += elapsed
        elif self._used > PACED_AFTER and (present := speed.sample(self._link.processor())):
            self._pace = speed.slowness() / present
        allowed = limit + min(output_bytes / OUTPUT_BYTES_PER_SECOND, MAX_OUTPUT_CREDIT)
        if self._used <= allowed / 2:
            self._memory_at_half_time = memory
        if self._used > allowed:
            if self._is_filling(memory):
                return Failure("memory", limit=self._memory_mb)
            return Failure("timeout", limit=limit)
        # Where queueing may pass for sleep, a process that has been computing gets more time.
        patience = allowed + 10 * self._used
        if self._slept > patience:
            return Failure("waiting", limit=limit)
        if self._watched > wall_seconds(allowed) + 1:
            _require_sleep(self._seen_asleep, self._watched)
            return Failure("waiting", limit=limit)
        return None

    def check_alarm(self) -> None:
        """The worker's own alarm goes by wall time, and so rings on a stalled machine too."""
        if (wall := time.monotonic() - self._batch_started) >= wall_seconds(self.batch_limit):
            _require_sleep(self._batch_seen_asleep, wall)

    def _count(self) -> float:
        """Add the CPU time since the last look, and return it."""
        before, self._cpu = self._cpu, measured("CPU time", self._link.cpu_seconds)
        self._used += (self._cpu - before) * self._pace
        return self._cpu - before

    def _is_filling(self, memory: int) -> bool:
        """Slow allocation runs out of time first, but memory is what the student must hear of.

        Holding much is no sign of it: the code must still be taking more.
        """
        limit, earlier = self._memory_mb << 20, self._memory_at_half_time or memory
        return memory > limit / 3 and memory - earlier > limit / 16


def _require_sleep(asleep: float, wall: float) -> None:
    """Wall time that went neither into computing nor into sleep is the machine's doing."""
    if asleep < wall / 2:
        raise SandboxError(
            f"a worker hardly got to run in {wall:.0f} s. The machine is too busy, or was paused."
        )
