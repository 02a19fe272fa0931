"""The two ways in which a command can fail."""

import os
from collections.abc import Iterable

from harness.common.text import ended


class InputError(Exception):
    """Something that the user gave cannot be used. The message names the cause."""


class GraderError(Exception):
    """The grader itself failed. Never to be scored against a student."""


class SandboxError(GraderError):
    """A worker could not be started or measured. It says nothing of the code that was to run."""


def did_you_mean(word: str, choices: Iterable[str]) -> str:
    """A sentence that suggests the closest choice, or nothing if none is close."""
    import difflib

    by_lowercase = {choice.lower(): choice for choice in choices}
    close = difflib.get_close_matches(word.lower(), by_lowercase, n=1, cutoff=0.7)
    return f" Did you mean {by_lowercase[close[0]]}?" if close else ""


def at_own_line(error: BaseException, function: object, file: str = "") -> str:
    """An error, with the last line that it passed in the file of this function."""
    import traceback

    file = file or getattr(getattr(function, "__code__", None), "co_filename", "")
    lines = [
        one.lineno for one in traceback.extract_tb(error.__traceback__) if one.filename == file
    ]
    said = str(error)
    if isinstance(error, SyntaxError) and error.filename == file:
        lines, said = [error.lineno], error.msg
    place = os.path.basename(file) + "".join(f" line {line}" for line in lines[-1:])
    return f"{place}: {type(error).__name__}: {ended(said)}"
