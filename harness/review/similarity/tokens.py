"""Code as tokens, less all that a disguise can change for free. Any text will do as input."""

from __future__ import annotations

import builtins
import keyword
import re
from collections import deque
from collections.abc import Iterator
from random import Random
from typing import NamedTuple

from harness.common.paths import TEMPLATE

# A string that is never closed ends with its line or its file, so nothing is scanned twice.
_TOKEN = re.compile(
    r"""\#[^\n]*|\\?\n"""
    r"""|[rRbBfFuU]{0,2}(?:\"\"\"(?:[^"\\]+|\\.?|"(?!""))*(?:\"\"\")?"""
    r"""|'''(?:[^'\\]+|\\.?|'(?!''))*(?:''')?"""
    r"""|"(?:[^"\\\n]+|\\.?)*"?|'(?:[^'\\\n]+|\\.?)*'?)"""
    r"""|\w+|[-+*/%&|^<>=!:]=|\S""",
    re.DOTALL,
)
_STRING = '"'
_LAYOUT = frozenset("(),:.")  # formatters add and remove brackets and commas
_PLAIN = frozenset(",.:=")
_KEYWORDS = frozenset(keyword.kwlist)
_BUILT_IN = frozenset(dir(builtins))
_METHODS = frozenset(
    [name for kind in (list, dict, set, str, int, deque, Random) for name in dir(kind)]
    + re.findall(r"(?:def |self\.)([a-z]\w*)", (TEMPLATE / "csp.py").read_text(encoding="utf-8"))
)


class Token(NamedTuple):
    text: str
    line: int
    is_chosen: bool = False  # a name that its author was free to choose


class Passage(NamedTuple):
    """A function, or the statements between two. Passages match in any order."""

    line: int
    tokens: list[Token]


def passages(code: str) -> list[Passage]:
    found: list[Passage] = []
    lines, was_indented = code.split("\n"), True
    for words, numbers in _statements(code):
        is_indented = lines[numbers[0] - 1][:1].isspace()
        is_header = words[0] in ("def", "class", "@")
        if is_header or not found or (was_indented and not is_indented):
            found.append(Passage(numbers[0], []))
        was_indented = is_indented
        if words[0] == "def":  # the handout dictates most headers
            start = _outermost(words, ":") + 1
            words, numbers = words[start:], numbers[start:]
        if words and words[0] not in ("import", "from", "class", "@") and set(words) != {_STRING}:
            found[-1].tokens.extend(_tokens(words, numbers))
    return [passage for passage in found if passage.tokens]


def _statements(code: str) -> Iterator[tuple[list[str], list[int]]]:
    """Each statement's words, and the line of each word."""
    words: list[str] = []
    numbers: list[int] = []
    line, depth = 1, 0
    for word in _TOKEN.findall(code):
        if word in _PLAIN or (word.isidentifier() and word != "def"):  # most are, so they go first
            words.append(word)
            numbers.append(line)
            continue
        # A def ends whatever bracket was left open before it.
        if word == "def" or (depth <= 0 and word in ("\n", ";")):
            if words:
                yield words, numbers
            words, numbers, depth = [], [], 0
        if word[0] not in "#\n\\;":
            is_string = word[-1] in "'\"" or (len(word) > 1 and ("'" in word or '"' in word))
            words.append(_STRING if is_string else word)
            numbers.append(line)
            depth += (word in ("(", "[", "{")) - (word in (")", "]", "}"))
        line += word.count("\n")
    if words:
        yield words, numbers


def _outermost(words: list[str], wanted: str) -> int:
    """Where the word first stands outside of all brackets, or else the end."""
    depth = 0
    for place, word in enumerate(words):
        if word == wanted and not depth:
            return place
        depth += (word in ("(", "[", "{")) - (word in (")", "]", "}"))
    return len(words)


def _tokens(words: list[str], numbers: list[int]) -> Iterator[Token]:
    annotation = range(0)
    if words[0] not in _KEYWORDS and ":" in words:
        annotation = range(_outermost(words, ":"), _outermost(words, "="))
    for place, (before, word, after) in enumerate(zip(["", *words], words, [*words[1:], ""])):
        if word in _LAYOUT or place in annotation:
            continue
        is_fixed = word in _METHODS if before == "." else word in _BUILT_IN and after == "("
        is_chosen = word.isidentifier() and not is_fixed and word not in _KEYWORDS
        yield Token(word, numbers[place], is_chosen)
