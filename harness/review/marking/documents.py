"""A handed-in file as text or as pictures, so that nothing in it can run in the browser."""

from __future__ import annotations

import base64
import json
from contextlib import closing
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from harness.common.errors import GraderError
from harness.common.files import decode
from harness.common.text import printable
from harness.sandbox.worker import Request, Setup, Worker

MAX_PAGES = 30
MAX_TEXT = 200_000
DRAWING_SECONDS = 30
DRAWING_MB = 1024
_PICTURES = {b"\x89PNG": "png", b"\xff\xd8\xff": "jpeg"}
_NOT_ITS_FAULT = "That need not be its fault, so download it to read it."


class Document(NamedTuple):
    pages: tuple[tuple[str, str], ...] = ()  # each picture as a data URL, and its words
    text: str = ""
    remark: str = ""


@lru_cache(maxsize=8)
def document(path: Path) -> Document:
    """The file's name is a digest of its content, so it can be remembered."""
    data = path.read_bytes()
    for start, kind in _PICTURES.items():
        if data.startswith(start):
            return Document(((f"data:image/{kind};base64,{base64.b64encode(data).decode()}", ""),))
    if b"%PDF-" in data[:1024]:
        return _drawn(data)
    if "\0" in (text := decode(data)):
        return Document(remark="This kind of file cannot be shown here.")
    return Document(text=printable(text, MAX_TEXT), remark="" if text else "It is empty.")


def _drawn(data: bytes) -> Document:
    """A PDF is a student's input to a large C library, so a confined worker opens it."""
    program = Path(__file__).with_name("draw_pdf.py").read_text(encoding="utf-8")
    request = {"file": "draw.py", "arguments": ["draw.py", str(MAX_PAGES)], "seed": 0, "depth": 0}
    setup = Setup({"draw.py": program}, DRAWING_MB, ("pypdfium2", "pillow"))
    inputs = {"inputs": {"document": base64.b64encode(data).decode()}}
    try:
        with closing(Worker(setup, collect=("pages.json", 40 * 2**20))) as worker:
            (reply,) = worker.exchange([Request("program", DRAWING_SECONDS, request | inputs)])
    except GraderError:
        return _undrawn(_NOT_ITS_FAULT)
    try:
        count, pages = json.loads(worker.collected)
        shown = tuple(
            (f"data:image/jpeg;base64,{one}", printable(words, 5000)) for one, words in pages
        )
    except (ValueError, TypeError):
        if reply.failure and reply.failure.error == "PdfiumError":
            return _undrawn("It may be damaged, or have a password.")
        return _undrawn(_NOT_ITS_FAULT)
    more = f"These are the first {len(shown)} of {count} pages."
    return Document(shown, remark=more * (count != len(shown)))


def _undrawn(advice: str) -> Document:
    return Document(remark=f"This PDF could not be drawn. {advice}")
