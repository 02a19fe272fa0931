"""What the grader needs from a child process, however it was started."""

from __future__ import annotations

import importlib.util
import os
import sys
from pathlib import Path
from typing import NamedTuple, Protocol

from harness.common.paths import PACKAGE, TEMPLATE


class Received(NamedTuple):
    replies: bytes
    output: bytes
    ended: bool


class Link(Protocol):
    """A measurement that cannot be made raises OSError."""

    scratch: str

    def send(self, data: bytes) -> None:
        """Queue data for the child. Never blocks."""

    def receive(self, seconds: float) -> Received:
        """Whatever the child has written, waiting at most this long for something."""

    def cpu_seconds(self) -> float: ...

    def memory_bytes(self) -> int: ...

    def is_waiting(self) -> bool:
        """Whether the child sleeps, as opposed to running or queueing for a processor."""

    def processor(self) -> int | None:
        """The one on which the child ran last, where the system says."""

    def interrupt(self, *, gently: bool) -> None:
        """Ask for the child's stack: by an exception, or else by a dump to its output."""

    def close(self) -> int:
        """Kill the child and all that it started. Return its exit status."""


def start_command(mode: str, socket_number: str, libraries: tuple[str, ...]) -> list[str]:
    """The command for an interpreter that sees no installed package but these."""
    specs = [importlib.util.find_spec(name) for name in libraries]
    folders = {str(Path(spec.origin).parent.parent) for spec in specs if spec and spec.origin}
    # A virtual environment's python.exe is only a launcher, whose child would go unmeasured.
    python = getattr(sys, "_base_executable") if os.name == "nt" else sys.executable  # noqa: B009
    script = PACKAGE / "sandbox" / "inside" / "start.py"
    arguments = [mode, socket_number, TEMPLATE / "csp.py", PACKAGE.parent, *folders]
    return [python, "-S", "-s", str(script), *map(str, arguments)]


def clean_environment() -> dict[str, str]:
    """No variable of the instructor's reaches student code, but what Python needs to start."""
    needed = ("SYSTEMROOT", "LD_LIBRARY_PATH", "TMPDIR", "TEMP")
    return {name: os.environ[name] for name in needed if name in os.environ} | {
        "PYTHONHASHSEED": "0",
        "PYTHONUTF8": "1",
        # Arenas and thread pools reserve address space, which the memory limit counts.
        "MALLOC_ARENA_MAX": "1",
        "OPENBLAS_NUM_THREADS": "1",
        "OMP_NUM_THREADS": "1",
    }
