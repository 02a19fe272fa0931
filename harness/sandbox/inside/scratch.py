"""Measuring, reading and removing a worker's folder, however deep or closed it was made."""

import os
import stat
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from itertools import count

MAX_SCRATCH_BYTES = 64 * 2**20
MAX_SCRATCH_FILES = 1000
LONG_PATH = 1000  # bytes; every POSIX system takes a path of this length
_ALL_ACCESS = os.R_OK | os.W_OK | os.X_OK
_GONE = (FileNotFoundError, NotADirectoryError)  # the worker is still at work in its folder


def is_overfull(scratch: str) -> bool:
    """Raises OSError if that cannot be told."""
    files = size = 0
    with _as_owner(scratch) as top:
        waiting = [top]
        while waiting:
            folder = waiting.pop()
            with suppress(*_GONE), _listing(folder) as entries:
                for entry in entries:
                    with suppress(*_GONE):
                        status = entry.stat(follow_symlinks=False)
                        files, size = files + 1, size + status.st_size
                        if files > MAX_SCRATCH_FILES or size > MAX_SCRATCH_BYTES:
                            return True
                        if stat.S_ISDIR(status.st_mode):
                            waiting.append(os.path.join(folder, entry.name))
    return False


def remove(scratch: str) -> None:
    with suppress(OSError), _as_owner(scratch) as top:
        _empty(top)
    with suppress(OSError):
        os.rmdir(scratch)


def _empty(scratch: str) -> None:
    """Each folder is moved to the top first, so that neither a path nor the stack grows long."""
    _unlock(scratch, stat.S_IRWXU)
    waiting, numbers = [scratch], count()
    while waiting:
        folder = waiting.pop()
        with suppress(OSError):
            for entry in list(os.scandir(folder)):
                with suppress(OSError):
                    if not entry.is_dir(follow_symlinks=False):
                        os.unlink(entry.path)
                        continue
                    _unlock(entry.path, stat.S_IRWXU)
                    top = os.path.join(scratch, f".{os.getpid()}-{next(numbers)}")
                    os.rename(entry.path, top)
                    waiting.append(top)
            if folder != scratch:
                os.rmdir(folder)


def plain_file(path: str, limit: int) -> bytes:
    """The start of a file. A link or a pipe in its place could lead anywhere, or nowhere.

    Raises OSError if there is a file, and it cannot be read.
    """
    flags = os.O_RDONLY | sum(
        getattr(os, name, 0) for name in ("O_NOFOLLOW", "O_NONBLOCK", "O_BINARY")
    )
    with suppress(*_GONE), _as_owner(os.path.dirname(path) or ".") as folder:
        _unlock(folder, stat.S_IXUSR)
        path = os.path.join(folder, os.path.basename(path))
        if _is_plain(os.lstat(path)):
            _unlock(path, stat.S_IRUSR)
            with open(os.open(path, flags), "rb") as file:
                if _is_plain(os.fstat(file.fileno())):
                    return file.read(limit)
    return b""


def _is_plain(status: os.stat_result) -> bool:
    return stat.S_ISREG(status.st_mode) and status.st_nlink == 1


@contextmanager
def _as_owner(scratch: str) -> Iterator[str]:
    """A path to the folder, by which this thread has at least the rights of its owner.

    A container may take from root the right to enter other users' folders.
    """
    owner = 0
    if sys.platform == "linux" and os.geteuid() == 0 and not os.access(scratch, _ALL_ACCESS):
        with suppress(*_GONE):
            owner = os.stat(scratch).st_uid
    if not owner:
        yield scratch
        return
    import ctypes

    act_as = ctypes.CDLL(None).setfsuid  # unlike seteuid, it leaves other threads as they are
    door = os.open(scratch, os.O_PATH)  # the owner may be shut out of the folders above
    try:
        act_as(owner)
        yield f"/proc/self/fd/{door}/."
    finally:
        act_as(0)
        os.close(door)


def _unlock(path: str | bytes, rights: int, door: int | None = None) -> None:
    """Give the owner back these rights. `os.mkdir("logs", 755)` is enough to lose them."""
    mode = os.stat(path, dir_fd=door, follow_symlinks=False).st_mode
    if mode & rights != rights and not stat.S_ISLNK(mode):
        with suppress(PermissionError):  # root may need no such rights; the next step shows
            os.chmod(path, stat.S_IMODE(mode) | rights, dir_fd=door)


@contextmanager
def _listing(folder: str) -> Iterator[Iterator[os.DirEntry[str]]]:
    """A folder's entries. A path that is too long for the system is followed in stretches."""
    if os.name != "posix":
        with os.scandir(folder) as entries:
            yield entries
        return
    with ExitStack() as doors:
        rest, door = os.fsencode(folder), None
        while rest:
            cut = rest.rindex(b"/", 1, LONG_PATH) if len(rest) > LONG_PATH else len(rest)
            stretch, rest = rest[:cut], rest[cut + 1 :]
            _unlock(stretch, stat.S_IRUSR | stat.S_IXUSR, door)
            door = os.open(stretch, os.O_RDONLY | os.O_DIRECTORY, dir_fd=door)
            doors.callback(os.close, door)
        assert door is not None
        with os.scandir(door) as entries:
            yield entries
