"""The progress bar, and how many things to do at a time."""

from __future__ import annotations

import os
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@contextmanager
def progress(total: int, what: str) -> Iterator[Any]:
    """A bar with an `update` method. In a log it writes a line only now and then."""
    import sys

    from tqdm import tqdm

    pause = 0.1 if sys.stderr.isatty() else 30
    with tqdm(total=total, desc=what, unit="", mininterval=pause, maxinterval=60) as bar:
        yield bar
