"""Workers anywhere: a fresh interpreter each, watched through psutil."""

from __future__ import annotations

import os
import queue
import shutil
import signal
import subprocess
import tempfile
import threading
from contextlib import suppress
from typing import IO

import psutil

from harness.sandbox.link import Received, clean_environment, start_command

CHUNK = 1 << 16


class PortableLink:
    """Threads move the data, since Windows cannot wait on several pipes at once."""

    def __init__(self) -> None:
        self.scratch = tempfile.mkdtemp(prefix="cspgrade-")
        self._process = subprocess.Popen(
            start_command("portable", "-", ()),
            cwd=self.scratch,
            env=clean_environment(),
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            bufsize=0,
            start_new_session=os.name == "posix",
        )
        self._watched = psutil.Process(self._process.pid)
        self._descendants: set[psutil.Process] = set()
        self._cpu = 0.0
        self._closed = False
        self._outbox: queue.SimpleQueue[bytes] = queue.SimpleQueue()
        self._inbox: queue.Queue[Received] = queue.Queue(maxsize=64)
        self._output_reader = threading.Thread(target=self._read_output, daemon=True)
        self._output_reader.start()
        for job in (self._read_replies, self._write):
            threading.Thread(target=job, daemon=True).start()

    def send(self, data: bytes) -> None:
        self._outbox.put(data)

    def receive(self, seconds: float) -> Received:
        try:
            return self._inbox.get(timeout=seconds)
        except queue.Empty:
            return Received(b"", b"", ended=False)

    def cpu_seconds(self) -> float:
        with suppress(psutil.Error):
            self._cpu = sum(self._watched.cpu_times()[:2])
        return self._cpu

    def memory_bytes(self) -> int:
        total = 0
        with suppress(psutil.Error):
            total = self._watched.memory_info().rss
            for child in self._note_descendants():
                total += child.memory_info().rss
        return total

    def is_waiting(self) -> bool:
        # Not every system tells a sleeping thread from a queueing one. The caller also looks
        # at the CPU time, which settles it.
        return True

    def interrupt(self, *, gently: bool) -> None:
        """Nothing to do: the worker reports where a slow call is by itself."""

    def close(self) -> int:
        self._closed = True
        self._note_descendants()
        if os.name == "posix":
            with suppress(OSError):
                os.killpg(self._process.pid, signal.SIGKILL)
        self._process.kill()
        for process in self._descendants | self._strays():
            with suppress(psutil.Error):
                process.kill()
        status = self._process.wait()
        self._outbox.put(b"")
        shutil.rmtree(self.scratch, ignore_errors=True)
        return status

    def _note_descendants(self) -> list[psutil.Process]:
        with suppress(psutil.Error):
            children = self._watched.children(recursive=True)
            self._descendants.update(children)
            return children
        return []

    def _strays(self) -> set[psutil.Process]:
        """Descendants that cut their ties, but still stand in the scratch folder."""
        scratch, strays = os.path.realpath(self.scratch), set()
        for pid in psutil.pids():
            with suppress(psutil.Error):
                if (process := psutil.Process(pid)).cwd() == scratch:
                    strays.add(process)
        return strays

    def _deliver(self, received: Received) -> None:
        while not self._closed:
            with suppress(queue.Full):
                return self._inbox.put(received, timeout=0.1)
        return None

    def _read_output(self) -> None:
        with _opened(self._process.stderr) as pipe:
            while not self._closed and (data := pipe.read(CHUNK)):
                self._deliver(Received(b"", data, ended=False))

    def _read_replies(self) -> None:
        with _opened(self._process.stdout) as pipe:
            while not self._closed and (data := pipe.read(CHUNK)):
                self._deliver(Received(data, b"", ended=False))
        self._output_reader.join(0.2)  # its last words may say where it died
        self._deliver(Received(b"", b"", ended=True))

    def _write(self) -> None:
        with suppress(OSError), _opened(self._process.stdin) as pipe:
            while data := memoryview(self._outbox.get()):
                while data:
                    data = data[pipe.write(data) :]


def _opened(pipe: IO[bytes] | None) -> IO[bytes]:
    assert pipe is not None
    return pipe
