"""The grader's end of a worker: sends requests, and enforces every limit from outside."""

from __future__ import annotations

import os
import signal
import sys
import time
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from harness.common.errors import SandboxError
from harness.sandbox import replies
from harness.sandbox.inside.calls_format import REPORT_SECONDS
from harness.sandbox.inside.scratch import plain_file
from harness.sandbox.link import Link
from harness.sandbox.meter import TICK, Meter, measured, wall_seconds
from harness.sandbox.packages import locate_packages
from harness.sandbox.replies import TIME_KINDS, Failure, Frame, Junk, Reply
from harness.sandbox.streams import Streams

START_SECONDS = 120
START_OVER_SECONDS = 1
BATCH_FACTOR = 30  # a batch may take this many times the limit of its slowest request
_forked_protections: list[str] = []  # as the first worker told them, before it saw any code


class Request(NamedTuple):
    action: str
    seconds: float  # of CPU time; sleeping has an allowance of the same size
    body: Any


@dataclass(frozen=True)
class Setup:
    """What a worker gets to see."""

    files: dict[str, str]
    memory_mb: int
    packages: tuple[str, ...] = ()


def uses_fork() -> bool:
    return sys.platform == "linux" and os.environ.get("CSPGRADE_WORKER") != "portable"


def warm_up() -> None:
    """Start the fork server now, so that it is ready by the time a worker is wanted."""
    if uses_fork():
        from harness.sandbox.forked import ForkServer

        ForkServer.shared()


def protections_in_force() -> list[str]:
    """Which of landlock, seccomp, rlimits and unprivileged a worker gets on this machine."""
    if uses_fork() and not _forked_protections:
        Worker(Setup({}, memory_mb=512)).close()
    return list(_forked_protections) if uses_fork() else []


class Worker:
    """One child process. It is closed for good after a fatal failure."""

    def __init__(self, setup: Setup, collect: tuple[str, int] | None = None) -> None:
        """`collect` is the name and largest size of a file to take out of its folder at the end."""
        self._wanted = collect
        self.collected = b""
        self.setup, self._memory_mb = setup, setup.memory_mb
        self.closed = False
        folders, readable = locate_packages(setup.packages)
        self._link = _open_link(setup.memory_mb << 20, readable)
        self._streams = Streams(self._link)
        try:
            self.protections = self._greeting()
            if uses_fork() and not _forked_protections:
                _forked_protections[:] = self.protections
            self._streams.send({"files": setup.files, "packages": folders})
        except BaseException:
            self.close()
            raise

    @property
    def scratch(self) -> str:
        return self._link.scratch

    @property
    def output(self) -> str:
        """The start of what the student's code printed."""
        return self._streams.output

    def close(self) -> int:
        was_closed, self.closed = self.closed, True
        if was_closed:
            return 0
        try:
            if self._wanted is not None:
                path, limit = os.path.join(self.scratch, self._wanted[0]), self._wanted[1]
                self.collected = measured("output file", lambda: plain_file(path, limit))
        finally:
            status = self._link.close()
        return status

    def starts_over(self, files: dict[str, str]) -> bool:
        """Have it forget the code that it ran, and take these files. If it cannot, close it."""
        (reply,) = self.exchange([Request("start_over", START_OVER_SECONDS, files)])
        if reply.data.get("as_new") is not True or self.output:
            self.close()
        return not self.closed

    def exchange(self, requests: Sequence[Request]) -> list[Reply]:
        """A reply to each request, or as many as there are up to the first fatal failure."""
        self._streams.reply_bytes = 0
        done: list[Reply] = []
        try:
            failure = self._collect(requests, done)
        except Junk:
            failure = Failure("junk")
        except SandboxError:
            self.close()  # it may be in the middle of a call
            raise
        if failure is not None:
            done[len(requests) - 1 :] = []
            done.append(self._stop(failure))
        if done and done[-1].failure is not None and done[-1].failure.fatal:
            self.close()
        return done

    def _collect(self, requests: Sequence[Request], done: list[Reply]) -> Failure | None:
        link = self._link
        meter = Meter(link, BATCH_FACTOR * max(r.seconds for r in requests), self._memory_mb)
        bodies = [(request.action, request.body) for request in requests]
        self._streams.send({"requests": bodies, "wall_seconds": wall_seconds(meter.batch_limit)})
        while len(done) < len(requests):
            limit = requests[len(done)].seconds
            # Measure first: a limit is exceeded only if no reply was on its way by then.
            exceeded = meter.exceeded(limit, self._streams.output_bytes)
            messages = self._streams.receive(0 if exceeded else TICK)
            if len(done) + len(messages) > len(requests):
                raise Junk
            if messages:
                used = meter.restart()
                self._streams.output_bytes, self._streams.where = 0, ()
                for message in messages:
                    if "failure" not in message:
                        done.append(Reply(message, None, used, len(requests) == 1))
                        continue
                    failure = self._failure(message, requests[len(done)].seconds)
                    done.append(Reply(message, failure, used))
                    if failure.fatal:
                        if failure.kind == "timeout":
                            meter.check_alarm()
                        return None
                if meter.batch_used > meter.batch_limit and len(done) < len(requests):
                    return Failure("too_slow", limit=meter.batch_limit)
                if (left := len(requests) - len(done)) > 1:
                    # Replies pile up for most of the time left, which saves many wake-ups.
                    time.sleep(min(left * meter.batch_used / len(done) * 0.7, TICK / 2))
            elif self._streams.ended:
                meter.check_alarm()
                return Failure("died")
            elif exceeded:
                return exceeded
        return None

    def _failure(self, message: dict[str, Any], limit: float) -> Failure:
        failure = replies.parse_failure(message["failure"])
        return replace(failure, limit=self._memory_mb if failure.kind == "memory" else limit)

    def _stop(self, failure: Failure) -> Reply:
        """Find out where the student's code is, and kill it."""
        last: dict[str, Any] = {}
        frames = self._streams.where
        if failure.kind not in ("junk", "died") and uses_fork():
            with suppress(Junk):
                last = self._interrupt()
                frames = replies.parse_failure(last.get("failure")).frames
        elif failure.kind in TIME_KINDS and failure.limit > REPORT_SECONDS:
            # Shorter limits are those of shrinking, which has no time to wait, and needs no line.
            frames = self._reported_place()
        frames = frames or replies.dumped_frames(self._streams.tail.decode(errors="replace"))
        if failure.kind == "died":
            self._await_exit()
        status = self.close()
        if failure.kind == "died":
            failure = _death(status)
        return Reply(last, replace(failure, frames=frames))

    def _interrupt(self) -> dict[str, Any]:
        """The worker's reply to the soft limit. It gives none from within a built-in call."""
        self._streams.tail = b""
        for gently in (False, True):
            self._link.interrupt(gently=gently)
            deadline = time.monotonic() + 0.25
            while not self._streams.ended and time.monotonic() < deadline:
                if messages := self._streams.receive(0.005):
                    return messages[0]
                if not gently and b"in _with_soft_limit" in self._streams.tail:
                    break
        return {}

    def _reported_place(self) -> tuple[Frame, ...]:
        """A portable worker reports by the clock, so on a quick machine its limit comes first."""
        streams, deadline = self._streams, time.monotonic() + 5 * REPORT_SECONDS
        with suppress(Junk):
            while not (streams.where or streams.ended) and time.monotonic() < deadline:
                if streams.receive(TICK):
                    return ()  # the call has ended, so any later place is another call's
        return streams.where

    def _await_exit(self) -> None:
        """Its pipe closes a moment before its exit status is final."""
        deadline = time.monotonic() + 0.05
        with suppress(OSError):
            while time.monotonic() < deadline and self._link.memory_bytes():
                time.sleep(0.002)

    def _greeting(self) -> list[str]:
        deadline = time.monotonic() + START_SECONDS
        with suppress(Junk):
            while not self._streams.ended and time.monotonic() < deadline:
                if messages := self._streams.receive(TICK):
                    return list(messages[0]["protections"])
        raise SandboxError(
            f"a worker did not start. {self._streams.tail.decode(errors='replace')[-800:]}"
        )


def _death(status: int) -> Failure:
    if status >= 0:
        return Failure("died", message=str(status))
    names = {number.value: number.name for number in signal.Signals}
    return Failure("killed", message=names.get(-status, f"signal {-status}"))


def _open_link(memory: int, readable: list[str]) -> Link:
    if uses_fork():
        from harness.sandbox.forked import ForkedLink

        return ForkedLink(memory, readable)
    from harness.sandbox.portable import PortableLink

    return PortableLink()
