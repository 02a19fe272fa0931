"""Making text safe to show, and numbers pleasant to read."""

import re
from collections.abc import Iterable

MAX_COLUMNS = 200  # of a line of code
# Control characters but tab and newline, lone surrogates, and marks that reorder a line.
_UNPRINTABLE = re.compile(
    "[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff\u2028-\u202e\u2066-\u2069\ufffe\uffff]"
)
_WORKFLOW_COMMAND = re.compile(r"^([^\S\n]*):(?=:)|##(?=\[)", re.MULTILINE)


def printable(text: str, limit: int | None = None) -> str:
    """The text, cut to a length, with whatever a terminal would obey spelled out."""
    if limit is not None and len(text) > limit:
        text = text[:limit] + "..."
    return text if text.isprintable() else _UNPRINTABLE.sub(lambda m: ascii(m[0])[1:-1], text)


def line_of(text: str, number: int) -> str:
    """Counting from 1. Empty if there is no such line."""
    return "".join(text.split("\n")[number - 1 : number])


def as_code(line: str) -> str:
    """A line of a student's file, as every report shows it."""
    return printable(line.expandtabs(4), MAX_COLUMNS)


def for_console(text: str) -> str:
    """The text in a form that neither a terminal nor a CI runner takes for a command."""
    return _WORKFLOW_COMMAND.sub(lambda found: found[0] + " ", printable(text))


def for_spreadsheet(text: str) -> str:
    """The text in a form that a spreadsheet does not take for a formula."""
    text = printable(text)
    return "'" + text if text.lstrip().startswith(("=", "+", "-", "@")) else text


def points(value: float | None) -> str:
    """A score without needless zeros. Scores are whole hundredths, so nothing is rounded."""
    return "?" if value is None else f"{value:.2f}".rstrip("0").rstrip(".")


def signed_points(value: float) -> str:
    return "+" * (value > 0) + points(value)


def ended(text: str) -> str:
    """The text as a sentence's end. Python's own messages often have their mark already."""
    return text if text.endswith((".", "?", "!")) else f"{text}."


def listing(words: Iterable[str]) -> str:
    """The words as in a sentence: "a, b and c"."""
    *rest, last = list(words) or [""]
    return f"{', '.join(rest)} and {last}" if rest else last


def counted(number: int, noun: str) -> str:
    """A number with its noun: "1 case", "2,000 cases"."""
    return f"{number:,} {noun}{'' if number == 1 else 's'}"
