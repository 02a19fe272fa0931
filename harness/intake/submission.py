"""A submission, once its code has been found."""

from __future__ import annotations

import hashlib
import re
from dataclasses import dataclass, field
from itertools import pairwise

from harness.assignment.settings import SOLVER as SOLVER


@dataclass
class Source:
    """A file that is run, and the student's modules that it may import."""

    file: str = ""  # its key in `files`
    path: str = ""  # where it is in the submission
    files: dict[str, str] = field(default_factory=dict)
    refusal: str = ""  # if set, there is nothing to run
    missing: bool = False  # nothing was handed in, as opposed to something unusable
    unreadable: bool = False  # the refusal is no reason for a zero
    strays: bool = False  # it is missing, but there are Python files that nobody asked for
    hint: str = ""  # if a person must settle it, what the student can do
    remedy: str = ""  # and what the instructor can
    given: dict[str, str] = field(default_factory=dict)  # their copies of the course's files
    blank: Source | None = field(default=None, repr=False)  # what it holds, if that is the starter

    @property
    def is_pending(self) -> bool:
        return bool(self.remedy)

    def definition(self, function: str) -> tuple[str, int] | None:
        """The file and line of the definition that counts."""
        *classes, name = function.split(".")
        head = rf"^(?:[ \t]+def {name}|class {classes[-1]})\b" if classes else rf"^def {name}\b"
        for file, text in reversed(self.files.items()):
            found = list(re.finditer(head, text, re.MULTILINE))
            if classes:  # the first of that name after its class
                found = [b for a, b in pairwise(found) if a[0][0] == "c" != b[0][0]]
            if found:
                return file, text.count("\n", 0, found[-1].start()) + 1
        return None


@dataclass
class Submission:
    id: str
    sources: dict[str, Source]  # by the file name that the assignment asks for
    notes: list[str] = field(default_factory=list)

    def digest(self) -> str:
        return hashlib.sha256(ascii(self).encode()).hexdigest()
