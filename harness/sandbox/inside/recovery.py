"""Cutting the syntax errors out of a file, so that each costs only the function that it is in.

This runs in a worker of its own, which is allowed parso and runs no student code. parso finds
the statements of a broken file, and Python itself says which of them are wrong.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import Any, NamedTuple

from harness.sandbox.inside.newer_python import version_for
from harness.sandbox.inside.top_level import compiled

MAX_ERRORS = 100
STUB = "(*arguments, **options): raise SyntaxError"  # stands for a broken function
_GOES_ON = {"else", "elif", "except", "finally", ")", "]", "}"}
_DEFINITION = re.compile(r"(?:async +)?(def|class) +(\w+)")
_MISSPELLED_DEFINITION = re.compile(r"(?:[dD]\w{1,3}) +(\w+) *\(")
_AT_TUPLE_PARAMETER = re.compile(r"(\blambda( [^:]*,)?|\bdef +\w+ *\((.*,)?) *\($")


class _Start(NamedTuple):
    """Of a statement."""

    line: int  # from 0
    column: int
    word: str


def recovered(source: str, file: str) -> tuple[str, list[dict[str, Any]]]:
    """The source with each broken function made one that raises, line for line, and the errors."""
    errors: list[dict[str, Any]] = []
    if _error_in(source.split("\n"), 0, file) is None:
        return source, errors
    lines = source.expandtabs(4).split("\n")
    while len(errors) < MAX_ERRORS and _error_in(lines, 0, file) is not None:
        before = len(errors)
        _cut(lines, list(_starts(lines)), len(lines), 0, file, errors)
        if len(errors) == before:
            break
    return "\n".join(lines), errors


def _starts(lines: list[str]) -> Iterator[_Start]:
    import parso

    leaf, previous = parso.parse("\n".join(lines)).get_first_leaf(), None  # type: ignore[no-untyped-call]
    while leaf is not None:
        if leaf.value.strip():
            begins = previous is None or previous.end_pos[1] == 0 or leaf.value in ("def", "class")
            if begins and not lines[leaf.line - 1][: leaf.column].strip():
                yield _Start(leaf.line - 1, leaf.column, leaf.value)
        previous = leaf if leaf.value else previous
        leaf = leaf.get_next_leaf()


def _cut(
    lines: list[str], starts: list[_Start], end: int, column: int, file: str, errors: list[Any]
) -> None:
    """Replace each broken statement at this column, or each broken method of a class."""
    own = _statements(starts, column)
    for first, after in zip(own, [*own[1:], end]):
        if (error := _error_in(lines[first:after], column, file)) is None:
            continue
        inner = [start for start in starts if first < start.line < after]
        if (
            lines[first].startswith("class")
            and inner
            and not _error_in([lines[first], " pass"], 0, file)
        ):
            _cut(lines, inner, after, max(1, inner[0].column), file, errors)
            if _error_in(lines[first:after], column, file) is None:
                continue
        # A string that was never closed swallows what follows. That is looked at anew.
        hidden = sorted(set(range(first + 1, after)) - {start.line for start in inner})
        swallowed = [line for line in hidden if _DEFINITION.match(lines[line], column)]
        if swallowed:
            after = swallowed[0]
            error = _error_in(lines[first:after], column, file) or error
        errors.append(_replace(lines, first, after, column, error, file))
        if swallowed:
            return


def _statements(starts: list[_Start], column: int) -> list[int]:
    """The lines on which the statements at this column start."""
    own: list[int] = []
    decorated, body = False, 0
    for start in starts:
        # A `def` that is a space or two off is still a function of its own.
        askew = start.word == "def" and column < start.column < body
        if start.column <= column or askew or not own:
            stray = start.word == "return" and bool(own)  # it belongs to the function above
            if not (decorated or stray or (own and start.word in _GOES_ON)):
                own.append(start.line)
            decorated, body = start.word == "@", 0
        else:
            body = body or start.column
    return own


def _error_in(lines: list[str], column: int, file: str) -> SyntaxError | None:
    """With its line counted within these lines."""
    try:
        compiled("if 1:\n" * bool(column) + "\n".join(lines), file)
    except SyntaxError as error:
        error.lineno = min(max(1, (error.lineno or 1) - bool(column)), len(lines))
        return error
    return None


def _replace(
    lines: list[str], first: int, after: int, column: int, error: SyntaxError, file: str
) -> dict[str, Any]:
    broken, line = lines[first:after], first + (error.lineno or 1)
    spot = error.offset or 0
    while line > first + 1 and not lines[line - 1].strip():
        line -= 1
        spot = len(lines[line - 1]) + 1
    offset = first - bool(column)
    message = re.sub(r"(?<=line )\d+", lambda found: str(int(found[0]) + offset), error.msg)
    if message == "invalid syntax" and _AT_TUPLE_PARAMETER.search(lines[line - 1][:spot][-200:]):
        message = "parameters cannot be parenthesized"  # as Python says from 3.11 on
    newer = version_for("\n".join(broken), lambda text: not _error_in([text], column, file))
    message += f" (this is right from Python {newer} on)" * bool(newer)
    head = next((text.strip() for text in broken if not text.strip().startswith("@")), "")
    found = _DEFINITION.match(head) or _MISSPELLED_DEFINITION.match(head)
    name = found.groups()[-1] if found and _is_name(found.groups()[-1], file) else ""
    lines[first:after] = [""] * len(broken)
    stub = f"def {name}{STUB}({message!r})" if name else "pass"
    lines[line - 1] = " " * column + stub
    return {"line": line, "column": spot, "message": message, "function": name}


def _is_name(word: str, file: str) -> bool:
    return _error_in([f"def {word}(): pass"], 0, file) is None
