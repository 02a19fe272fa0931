"""A Dask cluster as an executor. Jobs carry all they need, so no file system is shared."""

from __future__ import annotations

from collections.abc import Callable
from concurrent.futures import Executor, Future
from typing import Any

from harness.common.errors import InputError
from harness.grading.plan import grader_version

CONNECT_SECONDS = 15
WORKER_WAIT_SECONDS = 60


class _Cluster(Executor):
    def __init__(self, client: Any) -> None:
        self._client = client
        self._executor = client.get_executor(pure=False)

    def submit(self, job: Callable[..., Any], /, *arguments: Any, **options: Any) -> Future[Any]:
        future: Future[Any] = self._executor.submit(
            _on_same_code, grader_version(), job, *arguments
        )
        return future

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = False) -> None:
        self._executor.shutdown(wait=False)
        self._client.close()


def _on_same_code(version: str, job: Callable[..., Any], *arguments: Any) -> Any:
    if grader_version() != version:
        raise InputError(f"a worker has cspgrade {grader_version()}, but this run has {version}")
    return job(*arguments)


def connect(address: str) -> tuple[Executor, int]:
    """The executor, and how many jobs its workers run at a time."""
    try:
        from distributed import Client
    except ImportError:
        raise InputError(
            '--scheduler needs Dask. In a checkout: pip install ".[cluster]"'
        ) from None
    client: Any = None
    try:
        client = Client(address, timeout=CONNECT_SECONDS, set_as_default=False)  # type: ignore[no-untyped-call]
        client.wait_for_workers(1, timeout=WORKER_WAIT_SECONDS)
    except (OSError, ValueError) as error:
        if client is not None:
            client.close()
        raise InputError(f"No Dask scheduler with a worker answers at {address}: {error}") from None
    # Each job takes seconds, so a generous queue costs nothing and feeds workers that join late.
    return _Cluster(client), max(16, sum(client.nthreads().values()))
