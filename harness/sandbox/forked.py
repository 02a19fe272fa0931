"""Workers on Linux: forked from a clean server, and confined by the kernel."""

from __future__ import annotations

import atexit
import marshal
import os
import select
import signal
import socket
import subprocess
import threading
import time
from contextlib import suppress
from typing import Any

from harness.common.errors import SandboxError
from harness.sandbox.link import Received, clean_environment, start_command

CHUNK = 1 << 16


class ForkServer:
    """One for each grading process. It ends, with its workers, when its socket closes."""

    _lock = threading.Lock()
    _shared: ForkServer | None = None

    def __init__(self) -> None:
        self._owner = os.getpid()
        self._socket, theirs = socket.socketpair(socket.AF_UNIX, socket.SOCK_SEQPACKET)
        libraries = ("timeout_decorator", "landlockpy", "seccompy")
        with theirs:
            self._process = subprocess.Popen(
                start_command("fork", str(theirs.fileno()), libraries),
                pass_fds=[theirs.fileno()],
                env=clean_environment(),
                stdin=subprocess.DEVNULL,
                stdout=subprocess.DEVNULL,
                stderr=subprocess.PIPE,
                start_new_session=True,
            )
        atexit.register(self._socket.close)

    @classmethod
    def shared(cls) -> ForkServer:
        with cls._lock:
            server = cls._shared
            if server is None or server._owner != os.getpid() or server._process.poll() is not None:
                server = cls._shared = cls()
            return server

    def request(self, message: object, pipes: list[int]) -> Any:
        with self._lock:
            try:
                socket.send_fds(self._socket, [marshal.dumps(message)], pipes)  # type: ignore[arg-type]
                return marshal.loads(self._socket.recv(CHUNK))
            except (OSError, EOFError):
                self._process.kill()
                self._process.wait()
                assert self._process.stderr is not None
                words = self._process.stderr.read().decode(errors="replace").strip()
                raise SandboxError(f"the worker server stopped. {words[-500:]}") from None


class ForkedLink:
    def __init__(self, memory: int, readable: list[str]) -> None:
        self._server = ForkServer.shared()
        their_requests, self._requests = os.pipe()
        self._replies, their_replies = os.pipe()
        self._output, their_output = os.pipe()
        theirs = [their_requests, their_replies, their_output]
        try:
            setup = {"memory": memory, "readable": readable}
            self._pid, self.scratch = self._server.request(setup, theirs)
        finally:
            for pipe in theirs:
                os.close(pipe)
        self._unsent = memoryview(b"")
        self._poll = select.poll()
        for pipe in (self._requests, self._replies, self._output):
            os.set_blocking(pipe, False)
        self._poll.register(self._replies, select.POLLIN)
        self._poll.register(self._output, select.POLLIN)

    def send(self, data: bytes) -> None:
        self._unsent = memoryview(bytes(self._unsent) + data)
        self._poll.register(self._requests, select.POLLOUT)
        self._write()

    def receive(self, seconds: float) -> Received:
        ready = dict(self._poll.poll(seconds * 1000))
        if self._requests in ready:
            self._write()
        replies = os.read(self._replies, CHUNK) if self._replies in ready else b""
        ended = self._replies in ready and not replies
        output = b""
        if self._output in ready or ended:
            with suppress(BlockingIOError):
                output = os.read(self._output, CHUNK)
                if not output and not ended:
                    self._poll.unregister(self._output)
        return Received(replies, output, ended)

    def cpu_seconds(self) -> float:
        try:
            return time.clock_gettime(~self._pid << 3 | 2)  # the id of clock_getcpuclockid(3)
        except OSError:  # some container runtimes offer only their coarser /proc
            return sum(map(int, self._status()[11:13])) / os.sysconf("SC_CLK_TCK")

    def memory_bytes(self) -> int:
        return int(self._status()[21]) * os.sysconf("SC_PAGE_SIZE")

    def is_waiting(self) -> bool:
        status = self._status()
        states = [status[0]]
        if int(status[17]) > 1:  # the main thread may only be waiting for one that works
            for thread in os.listdir(f"/proc/{self._pid}/task"):
                with suppress(FileNotFoundError, ProcessLookupError):
                    states.append(self._status(f"task/{thread}/stat")[0])
        return not any(state in b"RD" for state in states)

    def processor(self) -> int | None:
        with suppress(OSError, IndexError):
            return int(self._status()[36])
        return None

    def interrupt(self, *, gently: bool) -> None:
        os.kill(self._pid, signal.SIGALRM if gently else signal.SIGUSR1)

    def close(self) -> int:
        try:
            return int(self._server.request(self._pid, []))
        finally:
            for pipe in (self._requests, self._replies, self._output):
                os.close(pipe)

    def _write(self) -> None:
        try:
            self._unsent = self._unsent[os.write(self._requests, self._unsent) :]
        except BlockingIOError:
            return
        except BrokenPipeError:
            self._unsent = memoryview(b"")
        if not self._unsent:
            self._poll.unregister(self._requests)

    def _status(self, name: str = "stat") -> list[bytes]:
        """The fields of proc_pid_stat(5) that follow the command's name."""
        with open(f"/proc/{self._pid}/{name}", "rb", buffering=0) as file:
            return file.read().rpartition(b")")[2].split()
