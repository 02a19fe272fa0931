"""Taking turns at a class's files, and saying so whenever its outputs lag the marks."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from pathlib import Path

import locket

from harness.common.errors import InputError
from harness.common.files import read_bytes, write_atomically
from harness.lms.upload import EARLIER, FOLDER

WARNING = "OUT-OF-DATE.txt"
WAIT_SECONDS = 20
_WORDS = (
    "Marks have been saved that the gradebooks, reports and files to upload do not have yet. "
    "If cspgrade review is running, they will in a moment. If not, run it or cspgrade grade again."
)
_PLACE = b"<!-- up to date -->"  # in the class page


@contextmanager
def locked(path: Path, seconds: float | None = WAIT_SECONDS) -> Iterator[None]:
    """Against other threads and processes. The system lets go of it when its holder dies."""
    path.parent.mkdir(parents=True, exist_ok=True)
    lock = locket.lock_file(str(path.resolve()), timeout=seconds)
    try:
        lock.acquire()
    except locket.LockError:
        raise InputError(f"Another cspgrade has been holding {path}. Try again.") from None
    try:
        yield
    finally:
        lock.release()


def changing_marks(overrides: Path) -> AbstractContextManager[None]:
    path = overrides.resolve()
    return locked(path.with_name(f".{path.name}.lock"))


def content_of(overrides: Path) -> bytes:
    return read_bytes(overrides) if overrides.is_file() else b""


def is_flagged(out: Path) -> bool:
    return (out / WARNING).exists()


def flag(out: Path) -> None:
    """Before a mark is saved, so that no kill leaves an old score without a warning beside it."""
    for folder in (out, out / FOLDER):
        if folder.is_dir() and not (folder / WARNING).exists():
            write_atomically(folder / WARNING, _WORDS + "\n")
    if (path := out / "index.html").is_file() and _PLACE in (page := path.read_bytes()):
        banner = f'<p class="notice bad" role="alert"><strong>Out of date.</strong> {_WORDS}</p>'
        write_atomically(path, page.replace(_PLACE, banner.encode(), 1))


@contextmanager
def writing_outputs(out: Path, overrides: Path) -> Iterator[None]:
    """One writer at a time. The warning goes only if no mark has changed meanwhile."""
    with locked(out / "run/lock", None):
        before = content_of(overrides)
        yield
        if is_flagged(out) or content_of(overrides) != before:
            with changing_marks(overrides):
                if content_of(overrides) != before:
                    flag(out)
                    return
                for folder in (out / EARLIER, out / FOLDER, out):
                    (folder / WARNING).unlink(missing_ok=True)
