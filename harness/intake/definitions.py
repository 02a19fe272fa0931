"""Top-level definitions, told by the text alone, since only workers parse student code."""

from __future__ import annotations

import re
from collections.abc import Collection

from harness.intake.submission import Source

TOP_LEVEL = re.compile(r"(def|class|import|from|if|for|while|with|try)\b|@|\w+ *[=(:]|# %%")
_METHOD = re.compile(r"([ \t]+)def +(\w+)")
_NAMED = re.compile(r"(?:def +|class +)(\w+)|(\w+) *[=:]")


def definitions(source: Source) -> dict[str, str]:
    """The text of each function, method, class and constant."""
    found: dict[str, str] = {}
    for text in source.files.values():
        name, in_class, indent = "", False, ""
        for line in filter(str.strip, text.split("\n")):
            if TOP_LEVEL.match(line):
                name = named[1] or named[2] if (named := _NAMED.match(line)) else ""
                in_class, indent = line.startswith("class"), ""
            elif in_class and (method := _METHOD.match(line)) and indent in ("", method[1]):
                indent, name = method.groups()
            found[name] = f"{found.get(name, '')}{line}\n"
    found.pop("", None)
    return found


def changed_functions(old: Source, new: Source, functions: Collection[str]) -> list[str]:
    """Those of the functions that were edited, or else those that use a helper that was."""
    before, after = definitions(old), definitions(new)
    changed = {name for name, text in after.items() if before.get(name) != text}
    while changed and changed.isdisjoint(functions):
        users = {name for name, text in after.items() if changed & set(re.findall(r"\w+", text))}
        changed = set() if users <= changed else changed | users
    return [name for name in functions if name in changed]
