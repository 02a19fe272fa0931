"""Reading text as people save it, and writing files whole or not at all."""

import codecs
import os
import re
import threading
from contextlib import suppress
from pathlib import Path

from harness.common.errors import InputError

MAX_TEXT_BYTES = 64 * 2**20
_CODING_LINE = re.compile(rb"(?:[ \t]*(?:#.*)?\r?\n)??[ \t]*#.*?coding[:=][ \t]*([-\w.]+)")
_MARKS = (
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)


def sniff_encoding(data: bytes) -> tuple[bytes, str]:
    """The byte-order mark, if any, and the encoding of what follows it."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return mark, encoding
    head = data[:400]
    if head.count(0) > len(head) // 4:
        return b"", "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    for encoding in ("utf-8", "cp1252"):
        with suppress(UnicodeDecodeError):
            data.decode(encoding)
            return b"", encoding
    return b"", "latin-1"


def is_guessed(data: bytes) -> bool:
    """Whether the data is in some old code page, of which only a guess can say which."""
    return sniff_encoding(data)[1] in ("cp1252", "latin-1")


def decode(data: bytes) -> str:
    """The text of a file, with plain line ends."""
    mark, encoding = sniff_encoding(data)
    text = data[len(mark) :].decode(encoding, errors="replace").lstrip("\ufeff")
    for line_end in ("\r\r\n", "\r\n", "\r"):
        text = text.replace(line_end, "\n")
    return text.rstrip("\x1a")  # the end-of-file mark of old Windows tools


def decode_python(data: bytes) -> str:
    """The text of a Python file, in the encoding that it declares, if that fits."""
    if not data.isascii() and (line := _CODING_LINE.match(data[:1000])):
        with suppress(LookupError, ValueError):
            data = data.decode(line[1].decode()).encode()
    return decode(data)


def read_bytes(path: Path) -> bytes:
    """The content of a file that the user named."""
    try:
        with path.open("rb") as file:
            data = file.read(MAX_TEXT_BYTES + 1)
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}.") from None
    if len(data) > MAX_TEXT_BYTES:
        raise InputError(f"{path} is larger than the limit of {MAX_TEXT_BYTES >> 20} MB.")
    return data


def read_text(path: Path) -> str:
    """The text of a file that the user named."""
    return decode(read_bytes(path))


def write_atomically(
    path: Path, content: str | bytes, *, mode: int = 0o666, durable: bool = False
) -> None:
    """Write a file so that a reader, or a later run, never meets half of it."""
    data = content.encode("utf-8", errors="replace") if isinstance(content, str) else content
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".{path.name}.{os.getpid()}-{threading.get_ident()}.part")
    try:
        with open(draft, "wb", opener=lambda name, flags: os.open(name, flags, mode)) as file:
            file.write(data)
            if durable:  # through a power cut
                file.flush()
                os.fsync(file.fileno())
        draft.replace(path)
    except BaseException:
        draft.unlink(missing_ok=True)
        raise
