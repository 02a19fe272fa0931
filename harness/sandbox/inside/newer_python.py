"""Telling syntax that is wrong from syntax that is only too new for this Python."""

import re
import sys
from collections.abc import Callable

_FIELD = r"\{(?:[^{}]|\{[^{}]*\})*\}"
_F_STRING = re.compile(
    rf"""\b(?:[rR]?[fF]|[fF][rR])(["'])((?:(?!\1)[^{{}}\n]|{_FIELD}){{0,500}})\1"""
)


def _fields_alone(f_string: re.Match[str]) -> str:
    """An f-string as the list of the expressions in it."""
    fields = re.findall(_FIELD, f_string[2])
    fields = [field for field in fields if not field.startswith("{{")]
    plain = (re.sub(r"""=?(![rsa])?(:[^\])'"]*)?$""", "", field[1:-1], count=1) for field in fields)
    return "[" + ", ".join(f"({_F_STRING.sub(_fields_alone, text)})" for text in plain) + "]"


# For each version, its new syntax and what says about the same in older ones.
_REWRITES: dict[int, list[tuple[re.Pattern[str], str | Callable[[re.Match[str]], str]]]] = {
    11: [(re.compile(r"\bexcept *\*"), "except ")],
    12: [
        (_F_STRING, _fields_alone),
        (re.compile(r"\b((?:def|class) +\w+)\[.+?\](?= *[(:])"), r"\1"),
        (re.compile(r"^( *)type +(\w+)(\[.*?\])? *=", re.MULTILINE), r"\1\2 ="),
    ],
    14: [(re.compile(r"""\bt(?=["'])"""), "f")],
}


def version_for(text: str, compiles: Callable[[str], bool]) -> str:
    """The first Python in which this text is right, or nothing if none is known."""
    for minor, rewrites in _REWRITES.items():
        if minor > sys.version_info.minor and len(text) < 20_000:
            for pattern, older in rewrites:
                text = pattern.sub(older, text)
            if compiles(text):
                return f"3.{minor}"
    return ""
