"""The two ways in which a command can fail."""

from collections.abc import Iterable


class InputError(Exception):
    """Something that the user gave cannot be used. The message names the cause."""


class GraderError(Exception):
    """The grader itself failed. Never to be scored against a student."""


def did_you_mean(word: str, choices: Iterable[str]) -> str:
    """A sentence that suggests the closest choice, or nothing if none is close."""
    import difflib

    by_lowercase = {choice.lower(): choice for choice in choices}
    close = difflib.get_close_matches(word.lower(), by_lowercase, n=1, cutoff=0.7)
    return f" Did you mean {by_lowercase[close[0]]}?" if close else ""
