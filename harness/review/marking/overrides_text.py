"""Changing some tables of overrides.toml, and leaving every other character as it was typed.

tomlkit would take seconds for the file of a large class, so it gets single tables only.
"""

from __future__ import annotations

import json
import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import tomlkit

from harness.common.errors import InputError
from harness.course.overrides import Entry as Entry
from harness.course.overrides import Tables, kind_of

_HEADER = r"""^[ \t]*\[\[[ \t]*["']?(override|comment|item)["']?[ \t]*\]\]"""
# Comments and strings are matched too, so that a header within one is passed over.
_TOKEN = re.compile(
    rf"""({_HEADER})|#.*|\"{{3}}(?:\\[\s\S]|[^\\])*?\"{{3,5}}|'{{3}}[\s\S]*?'{{3,5}}"""
    r"""|"(?:\\.|[^"\\])*"|'[^']*'""",
    re.MULTILINE,
)
_as_toml = json.JSONEncoder(ensure_ascii=False).encode
_NOT_TABLES = "overrides.toml must have each override as an [[override]] table."


@dataclass(frozen=True)
class OverridesText:
    head: str
    tables: tuple[str, ...]
    entries: tuple[Entry, ...]  # what each table says

    @classmethod
    def of(cls, text: str, entries: list[Entry]) -> OverridesText:
        head, tables, _ = _split(text)
        if len(tables) != len(entries):
            raise InputError(_NOT_TABLES)
        return cls(head, tuple(tables), tuple(entries))

    def reread(self, text: str, parse: Callable[[str], Tables]) -> OverridesText:
        """The file as it is now. Only the tables that this one lacks are parsed."""
        known = dict(zip(map(str.rstrip, self.tables), self.entries))
        head, tables, kinds = _split(text)
        fresh = {key: kind for t, kind in zip(tables, kinds) if (key := t.rstrip()) not in known}
        try:
            parsed = parse("\n".join([head, *fresh, ""]))
        except InputError:
            parse(text)  # for the right numbers in the message
            raise
        if re.search(r"(?m)^\s*(override|comment|item)\s*=", head):
            raise InputError(_NOT_TABLES)
        for kind, entries in parsed.items():
            if len(own := [table for table in fresh if fresh[table] == kind]) != len(entries):
                raise InputError(_NOT_TABLES)
            known.update(zip(own, entries))
        return OverridesText(head, tuple(tables), tuple(known[t.rstrip()] for t in tables))

    @property
    def text(self) -> str:
        return self.head + "".join(self.tables)

    def changed(self, changes: dict[int, Entry | None], added: list[Entry]) -> OverridesText:
        """With the entries at these places replaced or removed, and with these at the end."""
        parts, entries = [self.head or "format = 1\n"], []
        for place, (table, old) in enumerate(zip(self.tables, self.entries)):
            if (new := changes.get(place, old)) is None:
                parts[-1] += _comments(table)
            else:
                parts.append(table if new is old or new == old else _rewritten(table, old, new))
                entries.append(new)
        for entry in added:
            parts[-1] += "\n" * (2 - min(2, len(parts[-1]) - len(parts[-1].rstrip("\n"))))
            parts.append(_table(entry))
        return OverridesText(parts[0], tuple(parts[1:]), (*entries, *added))


def _split(text: str) -> tuple[str, list[str], list[str]]:
    """What comes before the tables, each table, and each one's kind."""
    headers = [found for found in _TOKEN.finditer(text) if found[1]]
    starts = [found.start() for found in headers]
    head, *tables = (text[a:b] for a, b in zip([0, *starts], [*starts, len(text)]))
    return head, tables, [found[2] for found in headers]


def _table(entry: Entry) -> str:
    values = (_as_toml(one).replace("\x7f", r"\u007f") for one in entry.values())
    lines = (f"{key} = {value}\n" for key, value in zip(entry, values))
    return f"[[{kind_of(entry)}]]\n" + "".join(lines)


def _comments(table: str) -> str:
    return "".join(f"{found[0]}\n" for found in _TOKEN.finditer(table) if found[0][0] == "#")


def _rewritten(table: str, old: Entry, new: Entry) -> str:
    if table.rstrip("\n") == _table(old).rstrip("\n"):
        return _table(new) + "\n" * table.endswith("\n\n")
    document: Any = tomlkit.parse(table)
    own = document[kind_of(old)][0]
    for key in old.keys() - new.keys():
        del own[key]
    own.update({key: value for key, value in new.items() if old.get(key) != value})
    text = tomlkit.dumps(document)
    lost = [line for line in _comments(table).splitlines(keepends=True) if line.strip() not in text]
    return text.rstrip("\n") + "\n" + "".join(lost) + "\n"
