"""A clean process that forks a confined worker on request. It holds no secret and no solution."""

import faulthandler
import gc
import marshal
import os
import signal
import socket
import tempfile
import traceback
from collections.abc import Callable
from contextlib import suppress
from functools import lru_cache, partial
from typing import Any, NoReturn

import timeout_decorator

from harness.sandbox.inside.confine import Confinement
from harness.sandbox.inside.failures import SoftTimeout
from harness.sandbox.inside.scratch import remove
from harness.sandbox.inside.serve import Channel, serve


def run(socket_number: str) -> None:
    """Start and end workers for the grader. When the grader dies, however, so do they."""
    control = socket.socket(fileno=int(socket_number))
    root = tempfile.mkdtemp(prefix="cspgrade-")
    scratch_of: dict[int, str] = {}
    # Only one at a time, lest a worker inherit the open rules of another.
    confinement_for = lru_cache(maxsize=1)(partial(Confinement, root))
    try:
        confinement_for(())  # the usual one, while the grader is still starting
        os.chmod(root, 0o711)  # a worker that has left root must get to its folder
        while True:
            message, pipes, _, _ = socket.recv_fds(control, 1 << 18, 3)
            if not message:
                return
            request = marshal.loads(message)
            if not pipes:
                control.send(marshal.dumps(_end(request, scratch_of.pop(request))))
                continue
            confinement = confinement_for(tuple(request["readable"]))
            gc.freeze()  # so that a child's collector does not copy every page
            scratch = tempfile.mkdtemp(dir=root)
            pid = os.fork()
            if pid == 0:
                control.close()
                _become_worker(confinement, pipes, scratch, request["memory"])
            scratch_of[pid] = scratch
            for pipe in pipes:
                os.close(pipe)
            control.send(marshal.dumps((pid, scratch)))
    except Exception:
        traceback.print_exc()  # the grader shows it
    finally:
        for pid, scratch in scratch_of.items():
            _end(pid, scratch)
        remove(root)
        os._exit(0)


def _end(pid: int, scratch: str) -> int:
    for kill in (os.killpg, os.kill):
        with suppress(ProcessLookupError):
            kill(pid, signal.SIGKILL)
    status = os.waitstatus_to_exitcode(os.waitpid(pid, 0)[1])
    remove(scratch)
    return status


def _become_worker(
    confinement: Confinement, pipes: list[int], scratch: str, memory: int
) -> NoReturn:
    leave = os._exit
    try:
        requests, replies, output = pipes
        os.setsid()
        os.dup2(output, 1)
        os.dup2(output, 2)
        os.close(output)
        faulthandler.register(signal.SIGUSR1, file=2, all_threads=False)
        signal.signal(signal.SIGALRM, signal.SIG_IGN)
        protections, reachable = confinement.apply(scratch, memory)
        serve(Channel(requests, replies), protections, _with_soft_limit, reachable)
    except BaseException:
        os.write(2, traceback.format_exc().encode(errors="replace"))
    finally:
        leave(1)


def _with_soft_limit(action: Callable[[], Any], seconds: float) -> Any:
    """Run a batch under timeout-decorator, which unwinds with the student's stack.

    Its own timer counts wall time, which a busy machine stretches, so that is only the last
    resort: the parent counts CPU time, and rings the same alarm when that is used up.
    """
    return timeout_decorator.timeout(seconds, timeout_exception=SoftTimeout)(action)()
