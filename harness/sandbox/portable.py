"""Workers anywhere: a fresh interpreter each, watched through psutil."""

from __future__ import annotations

import os
import queue
import subprocess
import tempfile
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import IO

import psutil

from harness.sandbox import reaper
from harness.sandbox.inside.scratch import remove
from harness.sandbox.link import Received, clean_environment, start_command
from harness.sandbox.meter import retried

CHUNK = 1 << 16


class PortableLink:
    """Threads move the data, since Windows cannot wait on several pipes at once."""

    def __init__(self) -> None:
        self.scratch = tempfile.mkdtemp(prefix="cspgrade-")
        try:
            self._process = retried(self._start, "a worker did not start")
        except BaseException:
            remove(self.scratch)
            raise
        self._watched = psutil.Process(self._process.pid)
        self._descendants: set[psutil.Process] = set()
        self._cpu: dict[psutil.Process, float] = {}  # the last that was seen of each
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
            pieces = [self._inbox.get(timeout=seconds)]
        except queue.Empty:
            return Received(b"", b"", ended=False)
        # The caller pauses between looks, and a piece is often a single reply.
        pieces += [self._inbox.get_nowait() for _ in range(self._inbox.qsize())]
        replies, output, ends = zip(*pieces)
        return Received(b"".join(replies), b"".join(output), any(ends))

    def cpu_seconds(self) -> float:
        for process in (self._watched, *self._descendants):
            with _unless_ended():
                if process.is_running():  # and not another that has its number by now
                    self._cpu[process] = sum(process.cpu_times()[:2])
        return sum(self._cpu.values())

    def memory_bytes(self) -> int:
        total = 0
        for process in (self._watched, *self._note_descendants()):
            with _unless_ended():
                total += process.memory_info().rss
        return total

    def is_waiting(self) -> bool:
        # Not every system tells a sleeping thread from a queueing one. The caller also looks
        # at the CPU time, which settles it.
        return True

    def processor(self) -> int | None:
        with suppress(psutil.Error, OSError, AttributeError):
            return self._watched.cpu_num()
        return None

    def interrupt(self, *, gently: bool) -> None:
        """Nothing to do: the worker reports where a slow call is by itself."""

    def close(self) -> int:
        self._closed = True
        reaper.kill_family(self._process.pid, self.scratch, self._descendants)
        self._process.kill()
        reaper.watch(self._process.pid, None)
        status = self._process.wait()
        self._outbox.put(b"")
        remove(self.scratch)
        return status

    def _start(self) -> subprocess.Popen[bytes]:
        process = subprocess.Popen(
            start_command("portable", "-", ()),
            cwd=self.scratch,
            env=clean_environment(),
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            bufsize=0,
            start_new_session=os.name == "posix",
        )
        try:
            reaper.watch(process.pid, self.scratch)
        except OSError:
            with process:
                process.kill()
            raise
        return process

    def _note_descendants(self) -> list[psutil.Process]:
        with _unless_ended():
            children = self._watched.children(recursive=True)
            self._descendants.update(children)
            return children
        return []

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


@contextmanager
def _unless_ended() -> Iterator[None]:
    """A process that has ended uses nothing more. Any other failure leaves its use unknown."""
    try:
        yield
    except psutil.NoSuchProcess:
        pass
    except psutil.Error as error:
        raise OSError(f"{type(error).__name__} {error}") from error


def _opened(pipe: IO[bytes] | None) -> IO[bytes]:
    assert pipe is not None
    return pipe
