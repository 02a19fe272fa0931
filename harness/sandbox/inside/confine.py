"""The kernel's protections, applied by a worker to itself before it sees student code."""

import ctypes
import errno
import fcntl
import os
import resource
import signal
import sys
import termios
from collections.abc import Callable
from contextlib import suppress
from typing import Any

import landlockpy
import seccompy
from seccompy import Action, ArgCmp, CmpOp, Filter

from harness.sandbox.inside.file_rules import FileRules

MAX_FILE_BYTES = 16 * 2**20
STACK_BYTES = 100 * 2**20
SPARE_USERS = range(61184, 65520)  # the ids that systemd keeps for throwaway users
PR_SET_PDEATHSIG = 1
CLONE_THREAD = 0x10000
LOCKS = (fcntl.F_GETLK, fcntl.F_SETLK)

# All that an interpreter needs to compute, use threads, and work on files that it may open.
HARMLESS_CALLS = """
    read write readv writev pread64 pwrite64 lseek close open openat stat fstat lstat newfstatat
    statx statfs fstatfs access faccessat faccessat2 readlink readlinkat getdents64 getcwd chdir
    unlink unlinkat rename renameat renameat2 ftruncate fsync dup dup2 dup3 pipe2 umask
    mkdir mkdirat rmdir fchdir fdatasync flock
    mmap munmap mremap mprotect madvise brk futex set_robust_list rseq set_tid_address
    rt_sigaction rt_sigprocmask rt_sigreturn sigaltstack restart_syscall setitimer getitimer alarm
    pause nanosleep clock_nanosleep clock_gettime clock_getres gettimeofday time times getrusage
    poll ppoll select pselect6 sched_yield sched_getaffinity getrandom uname sysinfo getrlimit
    getpid getppid gettid getuid geteuid getgid getegid exit exit_group
""".split()  # noqa: SIM905
# Refused with "not permitted". Any other call is "not implemented", which libc works around.
REFUSED_CALLS = ("socket", "socketpair", "fork", "vfork", "execve", "chmod")


class Confinement:
    """Made once in the fork server, so that each worker only has to switch it on."""

    def __init__(self, scratch_root: str, readable: tuple[str, ...]) -> None:
        self._prctl = ctypes.CDLL(None).prctl
        self._package_folders = {os.path.dirname(path) for path in readable}
        self._files, self._filter = None, None
        # A container may refuse either at any step. That is a missing protection, and no failure.
        with suppress(OSError):
            self._files = FileRules(scratch_root, readable) if landlockpy.supported() else None
        with suppress(OSError):
            self._filter = _syscall_filter() if seccompy.supported() else None

    def apply(self, scratch: str, memory: int) -> tuple[list[str], Callable[[str], str]]:
        """Confine this process. Return the protections in force, and how to reach a folder."""
        os.chdir(scratch)
        protections = ["rlimits"]
        _set_limits(memory)
        if self._files is not None:
            with suppress(OSError):
                self._files.enforce(scratch)
                protections.append("landlock")
        detours: dict[str, str] = {}
        if os.geteuid() == 0:
            with suppress(PermissionError):
                detours = _leave_root([*sys.path, *self._package_folders, os.getcwd()])
        if os.geteuid() != 0:
            protections.append("unprivileged")
        self._prctl(PR_SET_PDEATHSIG, signal.SIGKILL)  # after setuid, which would clear it
        if self._filter is not None:
            with suppress(OSError):
                _signal_filter().load()
                self._filter.load()
                protections.append("seccomp")
                _skip_modes_and_dates(scratch)
        return protections, lambda folder: detours.get(folder, folder)


def _set_limits(memory: int) -> None:
    for kind, wanted in (
        (resource.RLIMIT_AS, memory),
        (resource.RLIMIT_STACK, STACK_BYTES),
        (resource.RLIMIT_FSIZE, MAX_FILE_BYTES),
        (resource.RLIMIT_NOFILE, 64),
        (resource.RLIMIT_CORE, 0),
    ):
        ceiling = resource.getrlimit(kind)[1]
        limit = wanted if ceiling == resource.RLIM_INFINITY else min(wanted, ceiling)
        resource.setrlimit(kind, (limit, limit))


def _leave_root(folders: list[str]) -> dict[str, str]:
    """Become a user of this worker's own. Return other paths to folders now out of reach.

    Python is often installed under /root, which nobody else may enter. A descriptor that was
    opened before leads straight to the library, and to nothing above it.
    """
    doors = {path: os.open(path, os.O_PATH) for path in folders if os.path.isdir(path)}
    user = SPARE_USERS[os.getpid() % len(SPARE_USERS)]
    try:
        os.chown(".", user, user)
    except OSError as error:  # a container that maps only root
        raise PermissionError from error
    try:
        os.setgroups([])
        os.setgid(user)
        os.setuid(user)
    except OSError as error:
        os.chown(".", 0, 0)  # or it might be shut out of its own folder
        raise PermissionError from error
    resource.setrlimit(resource.RLIMIT_NPROC, (64, 64))
    detours = {
        path: f"/proc/self/fd/{door}"
        for path, door in doors.items()
        if not os.access(path, os.R_OK | os.X_OK)
    }

    def rerouted(path: Any) -> Any:
        inside = [folder for folder in detours if f"{path}/".startswith(folder + "/")]
        return detours[inside[-1]] + path[len(inside[-1]) :] if inside else path

    packages = [vars(module).get("__path__") for module in list(sys.modules.values())]
    for search_path in (sys.path, *packages):
        if isinstance(search_path, list):
            search_path[:] = map(rerouted, search_path)
    if detours:  # a package that resolves its own path would lose its way in
        _replace(os.path, "realpath", _rerouting(os.path.realpath, rerouted))
    return detours


def _rerouting(realpath: Callable[..., Any], rerouted: Callable[[str], str]) -> Callable[..., Any]:
    def resolve(filename: Any, *, strict: Any = False) -> Any:
        resolved = realpath(filename)  # not strictly: the way there may be closed
        reachable = rerouted(os.fsdecode(resolved))
        if strict:
            try:
                os.stat(filename)
            except FileNotFoundError:
                if strict is not getattr(os.path, "ALLOW_MISSING", None):
                    raise
            except PermissionError:
                os.stat(reachable)
        return os.fsencode(reachable) if isinstance(resolved, bytes) else reachable

    return resolve


def _replace(module: object, name: str, function: Callable[..., Any]) -> None:
    setattr(module, name, function)
    # Python 3.10's pathlib keeps the functions that it found when it was imported.
    if accessor := getattr(sys.modules.get("pathlib"), "_normal_accessor", None):
        setattr(accessor, name, function)


def _skip_modes_and_dates(scratch: str) -> None:
    """Copying a file also sets these, which the kernel cannot allow for one folder alone."""

    def skipped_in_scratch(change: Callable[..., None]) -> Callable[..., None]:
        def skip(path: Any, *arguments: Any, **options: Any) -> None:
            inside = os.path.realpath(scratch) + os.sep
            if isinstance(path, int) or not os.fsdecode(os.path.realpath(path)).startswith(inside):
                change(path, *arguments, **options)
            else:
                os.stat(path)  # it must still fail for a file that is not there

        return skip

    for name in ("chmod", "utime"):
        _replace(os, name, skipped_in_scratch(getattr(os, name)))
    _replace(os, "listxattr", lambda *arguments, **options: [])


def _syscall_filter() -> Filter:
    rules = Filter(default=Action.ERRNO | errno.ENOSYS)
    for call in (*HARMLESS_CALLS, "kill", "tgkill"):
        with suppress(ValueError):  # not every processor has every call
            rules.allow(call)
    rules.allow("clone", args=[ArgCmp(0, CmpOp.MASKED_EQ, CLONE_THREAD, mask=CLONE_THREAD)])
    rules.allow("prlimit64", args={2: 0})  # reading a limit, not setting one
    for command in (fcntl.F_GETFD, fcntl.F_SETFD, fcntl.F_GETFL, fcntl.F_DUPFD_CLOEXEC, *LOCKS):
        rules.allow("fcntl", args={1: command})
    for command in (termios.FIOCLEX, termios.FIONCLEX):
        rules.allow("ioctl", args={1: command})
    rules.errno("ioctl", errno.ENOTTY)
    for call in (*REFUSED_CALLS, "clone"):
        with suppress(ValueError):
            rules.errno(call, errno.EPERM)
    assert rules.program  # compiles it once, for all workers
    return rules


def _signal_filter() -> Filter:
    rules = Filter(default=Action.ALLOW)
    for call in ("kill", "tgkill"):
        rules.errno(call, errno.EPERM, args=[ArgCmp(0, CmpOp.NE, os.getpid())])
    return rules
