"""Taking IPython's own lines out of a cell. Every line keeps its number."""

from __future__ import annotations

import re
from collections.abc import Collection

_MAGIC = re.compile(r"(?:[\w.,()\[\] ]+= *)?(?:%%?[A-Za-z]|!(?!=))|\?|[\w.*]+\?\??\s*$")
_INSTALL = re.compile(r"(?:pip3?|conda) +install ")  # Jupyter does without the %
_TIMED_ASSIGNMENT = re.compile(r"%time +(?=[\w, ]+=[^=])")
_RUN = re.compile(r"%run +(?:-i +)?(?:\./)?(\w+)(?:\.py)?\s*$")
_MARK = re.compile(r"""\\.?|\"\"\"|\'\'\'|["'#()\[\]{}]""")


def without_magics(code: str, written: Collection[str] = ()) -> str:
    """A magic stands only where a statement may start. `written` are files that cells write."""
    lines, statement, in_magic = [], _Statement(), False
    for line in code.split("\n"):
        text = line.lstrip(" \t")
        indent = line.removesuffix(text)
        if in_magic:
            line, in_magic = f"# {line}", line.endswith("\\")
        elif statement.is_open():
            pass
        elif timed := _TIMED_ASSIGNMENT.match(text):
            line = indent + text[timed.end() :]
        elif not indent and (run := _RUN.match(text)) and f"{run[1]}.py" in written:
            line = f"from {run[1]} import *  # {text}"
        elif _MAGIC.match(text) or _INSTALL.match(text):
            line, in_magic = f"{indent}pass  # {text}", line.endswith("\\")
        statement.read(line)
        lines.append(line)
    return "\n".join(lines)


class _Statement:
    """Whether the next line continues one. Unlike tokenize, this bears any syntax error."""

    def __init__(self) -> None:
        self._quote, self._depth, self._backslash = "", 0, False

    def is_open(self) -> bool:
        return bool(self._quote or self._depth or self._backslash)

    def read(self, line: str) -> None:
        self._backslash, place = False, 0
        while found := _MARK.search(line, place):
            mark, place = found[0], found.end()
            if mark[0] == "\\":
                self._backslash = mark == "\\"
            elif self._quote:
                if mark.startswith(self._quote):
                    place, self._quote = found.start() + len(self._quote), ""
            elif mark == "#":
                break
            elif mark[0] in "\"'":
                self._quote = mark
            else:
                self._depth = max(0, self._depth + (1 if mark in "([{" else -1))
        if len(self._quote) == 1 and not self._backslash:
            self._quote = ""
