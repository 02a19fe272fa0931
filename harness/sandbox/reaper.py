"""Ending portable workers, also when the grader is killed and cannot do so itself.

A worker inside a long built-in call notices nothing, so a process apart does the watching.
"""

from __future__ import annotations

import json
import os
import signal
import subprocess
import sys
import threading
from collections.abc import Iterable
from contextlib import suppress

import psutil

from harness.common.paths import PACKAGE
from harness.sandbox.inside.scratch import remove

_lock = threading.Lock()
_reapers: dict[int, subprocess.Popen[bytes]] = {}  # by the process that each serves


def watch(pid: int, scratch: str | None) -> None:
    """Have this worker ended if this process dies first. Without a folder, take that back."""
    with _lock:
        reaper = _reapers.get(os.getpid())
        if reaper is None or reaper.poll() is not None:
            reaper = _reapers[os.getpid()] = subprocess.Popen(
                [sys.executable, "-m", __name__],
                cwd=PACKAGE.parent,
                env=os.environ | {"PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path))},
                stdin=subprocess.PIPE,
                stdout=subprocess.DEVNULL,
                stderr=subprocess.DEVNULL,
                bufsize=0,
                start_new_session=os.name == "posix",
            )
        assert reaper.stdin is not None
        with suppress(OSError):
            reaper.stdin.write(json.dumps([pid, scratch]).encode() + b"\n")


def kill_family(pid: int, scratch: str, known: Iterable[psutil.Process] = ()) -> None:
    """A worker, its descendants, and those that cut their ties but still stand in its folder."""
    family, folder = set(known), os.path.realpath(scratch)
    with suppress(psutil.Error, OSError):
        worker = psutil.Process(pid)
        family |= {worker, *worker.children(recursive=True)}
    if os.name == "posix":
        with suppress(OSError):
            os.killpg(pid, signal.SIGKILL)
    with suppress(psutil.Error, OSError):
        for other in psutil.pids():
            with suppress(psutil.Error, OSError):
                if (process := psutil.Process(other)).cwd() == folder:
                    family.add(process)
    for process in family:
        with suppress(psutil.Error, OSError):
            process.kill()


if __name__ == "__main__":
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    folders = dict(map(json.loads, sys.stdin))  # reads on until the grader is gone
    for worker_pid, worker_folder in folders.items():
        if worker_folder is not None:
            kill_family(worker_pid, worker_folder)
            remove(worker_folder)
