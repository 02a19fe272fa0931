"""A Dask cluster as an executor. Jobs carry all they need, so no file system is shared."""

from __future__ import annotations

import logging
import time
from collections.abc import Callable
from concurrent.futures import Executor, Future
from contextlib import suppress
from functools import partial
from typing import Any

from harness.assignment.plan import grader_version
from harness.common.errors import GraderError, InputError

CONNECT_SECONDS = 15
WORKER_WAIT_SECONDS = 60


class Cluster(Executor):
    def __init__(self, client: Any, address: str) -> None:
        self._client, self._address = client, address
        self._last_worker = time.monotonic()
        self._executor = client.get_executor(pure=False)

    def submit(self, job: Callable[..., Any], /, *arguments: Any, **options: Any) -> Future[Any]:
        try:
            future: Future[Any] = self._executor.submit(
                _on_same_code, grader_version(), job, *arguments
            )
        except Exception:
            self.require_alive()
            raise
        return future

    def require_alive(self) -> None:
        """Dask itself would wait forever for a scheduler or a worker to come back."""
        try:
            has_workers = self._client.status == "running" and bool(self._client.nthreads())
            lost = self._client.status != "running"
        except Exception:
            has_workers, lost = False, True
        if has_workers:
            self._last_worker = time.monotonic()
        elif lost or time.monotonic() - self._last_worker > WORKER_WAIT_SECONDS:
            what = "was lost" if lost else "has no worker left"
            raise GraderError(
                f"the Dask scheduler at {self._address} {what}. What was finished is kept: "
                "run the same command to go on."
            )

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = False) -> None:
        for end in (partial(self._executor.shutdown, wait=False), self._client.close):
            with suppress(Exception):  # the scheduler may be gone
                end()


def _on_same_code(version: str, job: Callable[..., Any], *arguments: Any) -> Any:
    if grader_version() != version:
        raise InputError(f"a worker has cspgrade {grader_version()}, but this run has {version}")
    return job(*arguments)


def connect(address: str) -> tuple[Executor, int]:
    """The executor, and how many jobs its workers run at a time."""
    import asyncio

    try:
        from distributed import Client
    except ImportError:
        raise InputError(
            '--scheduler needs Dask. In a checkout: pip install ".[cluster]"'
        ) from None
    logging.getLogger("distributed.client").disabled = True  # it logs tracebacks of its own
    client: Any = None
    try:
        client = Client(address, timeout=CONNECT_SECONDS, set_as_default=False)  # type: ignore[no-untyped-call]
        client.wait_for_workers(1, timeout=WORKER_WAIT_SECONDS)
    except (OSError, ValueError, asyncio.TimeoutError) as error:  # no OSError before Python 3.11
        if client is not None:
            client.close()
        raise InputError(f"No Dask scheduler with a worker answers at {address}: {error}") from None
    # Each job takes seconds, so a generous queue costs nothing and feeds workers that join late.
    return Cluster(client, address), max(16, sum(client.nthreads().values()))
