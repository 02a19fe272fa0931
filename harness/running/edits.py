"""One small edit to a student's code."""

from __future__ import annotations

import difflib
import re
from collections.abc import Collection, Iterable
from dataclasses import replace
from typing import NamedTuple

from harness.common.text import printable
from harness.intake.submission import Source
from harness.results.records import Slip
from harness.running.loading import ask_tool

MAX_EDITS = 800  # for one task


class Edit(NamedTuple):
    file: str
    name: str  # of the function or method that it is in, qualified
    start: int  # that definition's first and last line
    end: int
    line: int  # the one at fault
    first: int  # the first and last line that `text` replaces
    last: int
    text: str

    def definition(self, lines: list[str]) -> str:
        """As it is after the edit."""
        before, after = lines[self.start - 1 : self.first - 1], lines[self.last : self.end]
        return "\n".join([*before, *[self.text] * bool(self.text), *after])

    def diff(self, source: Source) -> str:
        lines = source.files[self.file].split("\n")
        old = lines[self.start - 1 : self.end]
        new = self.definition(lines).split("\n")
        changes = list(difflib.unified_diff(old, new, n=1, lineterm=""))[2:]
        return printable("\n".join(re.sub("^@@.*", self._moved, one) for one in changes), 4000)

    def _moved(self, header: re.Match[str]) -> str:
        """The header of a hunk, with the file's line numbers in place of the definition's."""
        return re.sub(r"(?<=[-+])\d+", lambda n: str(int(n[0]) + self.start - 1), header[0])


def edits_of(source: Source, function: str, spared: Collection[str]) -> list[Edit]:
    """To the function and all that it uses, but for the `spared` functions."""
    reply = ask_tool(source.files, (), "edits", (function, list(spared), MAX_EDITS))
    return [Edit(*edit) for edit in reply.data.get("edits", ())]


def edited(source: Source, edits: Iterable[Edit]) -> Source:
    """With one edit at most in each definition."""
    files = dict(source.files)
    apart = {(edit.file, edit.name): edit for edit in edits if edit.file in files}.values()
    for edit in sorted(apart, key=lambda one: -one.first):
        lines = files[edit.file].split("\n")
        lines[edit.first - 1 : edit.last] = [edit.text] * bool(edit.text)
        files[edit.file] = "\n".join(lines)
    return replace(source, files=files)


def slip_record(edit: Edit, source: Source, shows_edit: bool) -> Slip:
    slip: Slip = {"file": edit.file, "line": edit.line}
    return slip | {"edit": edit.diff(source)} if shows_edit else slip
