"""The methods and attributes of the classes that a student works with. Read from the text alone."""

from __future__ import annotations

import re
from collections.abc import Iterable

from harness.intake.stubs import functions_in

_CLASS = re.compile(r"^class +(\w+)(?:\(([^)\n]*)\))?", re.MULTILINE)
_ATTRIBUTE = re.compile(r"\bself\.([A-Za-z]\w*) *(?::[^=\n]+)?=(?!=)")
_INNERMOST_BRACKETS = re.compile(r"\[[^][]*\]|\([^()]*\)")
# By class and name, how each is used: "domain(v)" for a method, "variables" for an attribute.
Members = dict[str, dict[str, str]]


def members_in(texts: Iterable[str]) -> Members:
    """The public ones, with those that a class inherits within these files."""
    found: Members = {}
    bases: dict[str, list[str]] = {}
    for text in texts:
        lines = text.split("\n")
        bases |= {name: re.findall(r"\w+", listed) for name, listed in _CLASS.findall(text)}
        for function in functions_in(text):
            owner, _, name = function.name.rpartition(".")
            if not owner:
                continue
            own, span = found.setdefault(owner, {}), function.lines
            for attribute in _ATTRIBUTE.findall("\n".join(lines[span.start : span.stop])):
                own.setdefault(attribute, attribute)
            if "property" in lines[span.start - 1]:
                own[name] = name
            elif not name.startswith("_"):
                own.setdefault(name, f"{name}({_arguments(function.parameters)})")
    for owner, names in bases.items():
        for base in names:
            found[owner] = found.get(base, {}) | found.get(owner, {})
    return found


def _arguments(parameters: str) -> str:
    """Without `self`, types and defaults."""
    for _ in range(5):
        parameters = _INNERMOST_BRACKETS.sub("", parameters)
    names = (re.split("[:=]", one)[0].strip() for one in parameters.split(","))
    return ", ".join(name for name in names if name not in ("self", "cls", ""))
