"""The worker for systems without fork, resource or SIGALRM. The parent enforces every limit."""

import os
import sys
import threading
from collections.abc import Callable
from typing import Any

from harness.sandbox.inside.calls_format import REPORT_SECONDS
from harness.sandbox.inside.failures import frames_above
from harness.sandbox.inside.serve import Channel, serve

STACK_BYTES = 128 * 2**20  # the main thread has only 1 MB on Windows


def run(socket_number: str) -> None:
    """Serve in a thread with a large stack, and report from this one where a slow call is."""
    leave = os._exit
    channel = Channel(os.dup(0), os.dup(1))
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    running: list[object] = [None]

    def watched(action: Callable[[], Any], _seconds: float) -> Any:
        running[0] = action
        try:
            return action()
        finally:
            running[0] = None

    threading.stack_size(STACK_BYTES)
    worker = threading.Thread(target=serve, args=(channel, [], watched, str))
    worker.start()
    threading.stack_size(0)
    while worker.is_alive():
        before = running[0]
        worker.join(REPORT_SECONDS)
        if before is not None and before is running[0]:
            frame = sys._current_frames().get(worker.ident or 0)
            channel.send({"where": frames_above(frame)})
    leave(0)
