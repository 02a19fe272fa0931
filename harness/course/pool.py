"""Running many jobs under one plan, in other processes."""

from __future__ import annotations

import gc
import os
import pickle
import signal
import threading
import time
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import (
    FIRST_COMPLETED,
    CancelledError,
    Executor,
    Future,
    wait,
)
from concurrent.futures.process import BrokenProcessPool
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any, TypeVar

from harness.assignment.plan import Plan
from harness.course.cluster import Cluster, connect

Item = TypeVar("Item")
Outcome = TypeVar("Outcome")
POLL_SECONDS = 2
ATTEMPTS = 3  # for a job whose process was killed under it


@dataclass(frozen=True)
class Pool:
    jobs: int
    scheduler: str | None = None  # the address of a Dask scheduler, to run there and not here

    def run(
        self, job: Callable[[Plan, Item], Outcome], plan: Plan, items: Iterable[Item]
    ) -> Iterator[tuple[Item, Outcome | Exception]]:
        """Each item with its outcome, as they finish. Only a few items are in memory at a time."""
        waiting = ((item, 1) for item in items)
        again: list[tuple[Item, int]] = []
        running: dict[Future[Outcome], tuple[Item, int]] = {}
        executor: Executor | None = None
        packed, at_once = b"", self.jobs
        try:
            while True:
                while len(running) < 2 * at_once:
                    if (entry := again.pop() if again else next(waiting, None)) is None:
                        break
                    packed = packed or pickle.dumps(replace(plan, _parsed={}))
                    if executor is None:
                        executor, at_once = self._start()
                    try:
                        running[executor.submit(_with_plan, job, packed, entry[0])] = entry
                    except BrokenProcessPool:
                        self._stop(executor, interrupted=False)
                        executor = None
                        again.append(entry)
                if not running:
                    return
                done = wait(running, POLL_SECONDS, FIRST_COMPLETED).done
                errors = {f: CancelledError() if f.cancelled() else f.exception() for f in done}
                if isinstance(executor, Cluster) and (not done or any(errors.values())):
                    executor.require_alive()
                for future, error in errors.items():
                    item, attempt = running.pop(future)
                    if isinstance(error, BrokenProcessPool) and attempt < ATTEMPTS:
                        again.append((item, attempt + 1))
                    else:
                        yield item, error if isinstance(error, Exception) else future.result()
        finally:
            if executor is not None:
                self._stop(executor, interrupted=bool(running))

    def _start(self) -> tuple[Executor, int]:
        """An executor, and how many jobs it runs at a time."""
        if self.scheduler is not None:
            return connect(self.scheduler)
        from loky import ProcessPoolExecutor

        return ProcessPoolExecutor(
            self.jobs, initializer=_follow, initargs=(os.getpid(),)
        ), self.jobs

    def _stop(self, executor: Any, *, interrupted: bool) -> None:
        if isinstance(executor, Cluster):
            executor.shutdown()
        else:
            executor.shutdown(kill_workers=interrupted)


def _with_plan(job: Callable[[Plan, Any], Outcome], packed: bytes, item: Any) -> Outcome:
    return job(_unpacked(packed), item)


@lru_cache(maxsize=2)
def _unpacked(packed: bytes) -> Plan:
    """One Plan for all jobs of a process, so that it parses its cases once."""
    plan: Plan = pickle.loads(packed)
    gc.set_threshold(50_000)  # else the collector would keep walking through them
    return plan


def _follow(parent: int) -> None:
    """Leave Ctrl-C to the parent, and end when it does, even by kill -9."""
    import psutil

    signal.signal(signal.SIGINT, signal.SIG_IGN)

    def wait_for_parent() -> None:
        with suppress(psutil.Error):
            process = psutil.Process(parent)
            while process.is_running() and process.status() != psutil.STATUS_ZOMBIE:
                time.sleep(0.2)
        os._exit(1)

    threading.Thread(target=wait_for_parent, daemon=True).start()
