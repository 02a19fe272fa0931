"""A file's functions, and which are still to be written. Told by the text, so any text will do."""

from __future__ import annotations

import re
from typing import NamedTuple

_QUOTED = re.compile(
    r"""\#[^\n]*|\"\"\"(?s:.*?)(?:\"\"\"|\Z)|'''(?s:.*?)(?:'''|\Z)"""
    r"""|"(?:[^"\\\n]|\\.)*"?|'(?:[^'\\\n]|\\.)*'?"""
)
_HEADER = re.compile(r"(def|class) +(\w+) *")
_STUB = re.compile(r"pass|\.\.\.|raise NotImplementedError\b.*|(\w+\.)?raiseNotDefined\(\)")
_PLACEHOLDER = re.compile(r"return( +(None|True|False|-?\d|[\"'\[\](){}, ]+))?")
_PREPARATION = re.compile(r"\w+ *=[^=].*")
_MARK = re.compile(r"\b(TODO|FIXME|IMPLEMENT)\b|(?i:your code)")


class Function(NamedTuple):
    name: str  # with its class, if it has one
    parameters: str  # what stands between its parentheses
    lines: range  # counted from 0
    body: list[str]  # its statements, without strings and comments
    is_marked: bool  # it says that there is something to do

    @property
    def is_blank(self) -> bool:
        """At most one local name is set before it gives up."""
        *before, last = self.body or ["pass"]
        gives_up = _STUB.fullmatch(last) or (self.is_marked and _PLACEHOLDER.fullmatch(last))
        return bool(gives_up) and len(before) < 2 and all(map(_PREPARATION.fullmatch, before))


def functions_in(text: str) -> list[Function]:
    """Those at the top level, and the methods of the classes there."""
    lines, statements = text.split("\n"), _statements(_QUOTED.sub(_hollow, text))
    found, owner, place = [], "", 0
    while place < len(statements):
        first, indent, code = statements[place]
        place += 1
        header = _HEADER.match(code)
        if not indent:
            owner = f"{header[2]}." if header and header[1] == "class" else ""
        if not header or header[1] == "class" or (indent and not owner):
            continue
        close = header.end() + _closing(code[header.end() :])
        body = [code[close:].partition(":")[2].strip()]
        while place < len(statements) and statements[place][1] > indent:
            body.append(statements[place][2])
            place += 1
        span = range(first, statements[place][0] if place < len(statements) else len(lines))
        written = "\n".join(lines[span.start : span.stop]).lstrip()
        parameters = " ".join(written[header.end() + 1 : close].split()).rstrip(",")
        body = [one for one in body if one.lstrip("rRuU").strip("\"' \n")]
        is_marked = bool(_MARK.search(written))
        found.append(Function(owner + header[2], parameters, span, body, is_marked))
    return found


def _hollow(found: re.Match[str]) -> str:
    """As long as the string or comment, and on as many lines."""
    spaces = re.sub(r"[^\n]", " ", found[0])
    return spaces if found[0][0] == "#" else f'"{spaces[1:]}'.replace("\n", "\r")


def _statements(code: str) -> list[tuple[int, int, str]]:
    """Each with its first line and its indentation."""
    found: list[tuple[int, int, list[str]]] = []
    number = depth = 0
    for line in code.split("\n"):
        if depth > 0 and not _HEADER.match(line.lstrip()):
            found[-1][2].append(line)
        elif own := line.lstrip():
            depth = 0
            found.append((number, len(line[: -len(own)].expandtabs()), [own]))
        depth += sum(map(line.count, "([{")) - sum(map(line.count, ")]}"))
        number += 1 + line.count("\r")
    return [(n, indent, " ".join(own).replace("\r", " ").rstrip()) for n, indent, own in found]


def _closing(code: str) -> int:
    """Where the bracket that the code starts with is closed."""
    depth = 0
    for found in re.finditer(r"[()]", code):
        depth += 1 if found[0] == "(" else -1
        if not depth:
            return found.start()
    return len(code)
