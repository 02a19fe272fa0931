"""Measuring, reading and removing a worker's folder, however deep or closed it was made."""

import os
import stat
from contextlib import suppress
from itertools import count

MAX_SCRATCH_BYTES = 64 * 2**20
MAX_SCRATCH_FILES = 1000


def is_overfull(scratch: str) -> bool:
    waiting, files, size = [scratch], 0, 0
    while waiting:
        try:
            with os.scandir(waiting.pop()) as entries:
                for entry in entries:
                    files, size = files + 1, size + entry.stat(follow_symlinks=False).st_size
                    if files > MAX_SCRATCH_FILES or size > MAX_SCRATCH_BYTES:
                        return True
                    waiting += [entry.path] * entry.is_dir(follow_symlinks=False)
        except (FileNotFoundError, NotADirectoryError):
            continue  # the worker is still at work in it
        except OSError:
            return os.name == "posix"  # a folder that cannot be looked into could hold anything
    return False


def remove(scratch: str) -> None:
    """Each folder is moved to the top first, so that neither a path nor the stack grows long."""
    waiting, numbers = [scratch], count()
    while waiting:
        folder = waiting.pop()
        with suppress(OSError):
            for entry in list(os.scandir(folder)):
                with suppress(OSError):
                    if not entry.is_dir(follow_symlinks=False):
                        os.unlink(entry.path)
                        continue
                    os.chmod(entry.path, 0o700)
                    top = os.path.join(scratch, f".{os.getpid()}-{next(numbers)}")
                    os.rename(entry.path, top)
                    waiting.append(top)
            os.rmdir(folder)
    with suppress(OSError):
        os.rmdir(scratch)


def plain_file(path: str, limit: int) -> bytes:
    """The start of a file. A link or a pipe in its place could lead anywhere, or nowhere."""
    flags = os.O_RDONLY | sum(
        getattr(os, name, 0) for name in ("O_NOFOLLOW", "O_NONBLOCK", "O_BINARY")
    )
    with suppress(OSError), open(os.open(path, flags), "rb") as file:
        status = os.fstat(file.fileno())
        if stat.S_ISREG(status.st_mode) and status.st_nlink == 1 and not os.path.islink(path):
            return file.read(limit)
    return b""
