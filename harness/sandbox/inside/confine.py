"""The kernel's protections, applied by a worker to itself before it sees student code."""

import ctypes
import errno
import fcntl
import glob
import os
import resource
import signal
import sys
import termios
from collections.abc import Callable
from contextlib import suppress

import landlockpy
import seccompy
from landlockpy import AccessFS, Scope
from seccompy import Action, ArgCmp, CmpOp, Filter

MAX_FILE_BYTES = 16 * 2**20
STACK_BYTES = 100 * 2**20
SPARE_USERS = range(61184, 65520)  # the ids that systemd keeps for throwaway users
PR_SET_PDEATHSIG = 1
CLONE_THREAD = 0x10000

# All that an interpreter needs to compute, use threads, and work on files that it may open.
HARMLESS_CALLS = """
    read write readv writev pread64 pwrite64 lseek close open openat stat fstat lstat newfstatat
    statx statfs fstatfs access faccessat faccessat2 readlink readlinkat getdents64 getcwd chdir
    unlink unlinkat rename renameat renameat2 ftruncate fsync dup dup2 dup3 pipe2 umask
    mmap munmap mremap mprotect madvise brk futex set_robust_list rseq set_tid_address
    rt_sigaction rt_sigprocmask rt_sigreturn sigaltstack restart_syscall setitimer getitimer alarm
    pause nanosleep clock_nanosleep clock_gettime clock_getres gettimeofday time times getrusage
    poll ppoll select pselect6 sched_yield sched_getaffinity getrandom uname sysinfo getrlimit
    getpid getppid gettid getuid geteuid getgid getegid exit exit_group
""".split()  # noqa: SIM905
# Refused with "not permitted". Any other call is "not implemented", which libc works around.
REFUSED_CALLS = ("socket", "socketpair", "fork", "vfork", "execve", "mkdir", "mkdirat", "chmod")

READ = AccessFS.READ_FILE | AccessFS.READ_DIR
SCRATCH = READ | AccessFS.WRITE_FILE | AccessFS.MAKE_REG | AccessFS.REMOVE_FILE | AccessFS.TRUNCATE


class Confinement:
    """Made once in the fork server, so that each worker only has to switch it on."""

    def __init__(self) -> None:
        self._prctl = ctypes.CDLL(None).prctl
        self._grants = _interpreter_files() if landlockpy.supported() else None
        self._filter = _syscall_filter() if seccompy.supported() else None

    def apply(
        self, scratch: str, memory: int, readable: list[str]
    ) -> tuple[list[str], Callable[[str], str]]:
        """Confine this process. Return the protections in force, and how to reach a folder."""
        os.chdir(scratch)
        os.environ["HOME"] = os.environ["TMPDIR"] = scratch
        protections = ["rlimits"]
        _set_limits(memory)
        if self._grants is not None:
            _restrict_files([*self._grants, *map(_read_grant, readable), (scratch, SCRATCH)])
            protections.append("landlock")
        detours: dict[str, str] = {}
        if os.geteuid() == 0:
            folders = [*sys.path, *{os.path.dirname(path) for path in readable}]
            with suppress(PermissionError):
                detours = _leave_root(folders)
        if os.geteuid() != 0:
            protections.append("unprivileged")
        self._prctl(PR_SET_PDEATHSIG, signal.SIGKILL)  # after setuid, which would clear it
        if self._filter is not None:
            _signal_filter().load()
            self._filter.load()
            protections.append("seccomp")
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


def _read_grant(path: str) -> tuple[str, AccessFS]:
    return path, READ if os.path.isdir(path) else AccessFS.READ_FILE


def _interpreter_files() -> list[tuple[str, AccessFS]]:
    """The standard library and shared libraries, but no folder that packages are installed in."""
    grants = [("/dev/null", AccessFS.READ_FILE | AccessFS.WRITE_FILE | AccessFS.TRUNCATE)]
    paths = ["/dev/urandom", "/etc/ld.so.cache", "/etc/localtime"]
    for folder in filter(os.path.isdir, sys.path):
        names = set(os.listdir(folder))
        if names.isdisjoint(installed := {"site-packages", "dist-packages"}):
            paths.append(folder)
        else:
            grants.append((folder, AccessFS.READ_DIR))
            paths += [os.path.join(folder, name) for name in names - installed]
    for folder in {"/lib", "/lib64", "/usr/lib", "/usr/lib64", f"{sys.base_prefix}/lib"}:
        paths += glob.glob(f"{folder}/*-linux-*") or glob.glob(f"{folder}/*.so*")
    return grants + [_read_grant(path) for path in paths]


def _restrict_files(grants: list[tuple[str, AccessFS]]) -> None:
    with landlockpy.Ruleset(scoped=Scope.SIGNAL | Scope.ABSTRACT_UNIX_SOCKET) as ruleset:
        for path, access in grants:
            with suppress(FileNotFoundError, PermissionError):
                ruleset.allow_path(path, access)
        ruleset.restrict()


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
    os.setgroups([])
    os.setgid(user)
    os.setuid(user)
    resource.setrlimit(resource.RLIMIT_NPROC, (64, 64))
    detours = {
        path: f"/proc/self/fd/{door}"
        for path, door in doors.items()
        if not os.access(path, os.R_OK | os.X_OK)
    }

    def rerouted(path: str) -> str:
        inside = [folder for folder in detours if (path + "/").startswith(folder + "/")]
        return detours[inside[-1]] + path[len(inside[-1]) :] if inside else path

    packages = [vars(module).get("__path__") for module in list(sys.modules.values())]
    for search_path in (sys.path, *packages):
        if isinstance(search_path, list):
            search_path[:] = map(rerouted, search_path)
    return detours


def _syscall_filter() -> Filter:
    rules = Filter(default=Action.ERRNO | errno.ENOSYS)
    for call in (*HARMLESS_CALLS, "kill", "tgkill"):
        with suppress(ValueError):  # not every processor has every call
            rules.allow(call)
    rules.allow("clone", args=[ArgCmp(0, CmpOp.MASKED_EQ, CLONE_THREAD, mask=CLONE_THREAD)])
    rules.allow("prlimit64", args={2: 0})  # reading a limit, not setting one
    for command in (fcntl.F_GETFD, fcntl.F_SETFD, fcntl.F_GETFL, fcntl.F_DUPFD_CLOEXEC):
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
