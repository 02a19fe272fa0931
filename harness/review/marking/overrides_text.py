"""Changing some tables of overrides.toml, and leaving every other character as it was typed.

tomlkit would take seconds for the file of a large class, so it gets single tables only.
"""

from __future__ import annotations

import json
import re
from dataclasses import dataclass
from typing import Any

import tomlkit

from harness.common.errors import InputError

Entry = dict[str, Any]
_HEADER = r"""^[ \t]*\[\[[ \t]*["']?override["']?[ \t]*\]\]"""
# Comments and strings are matched too, so that a header within one is passed over.
_TOKEN = re.compile(
    rf"""({_HEADER})|#.*|\"{{3}}(?:\\[\s\S]|[^\\])*?\"{{3,5}}|'{{3}}[\s\S]*?'{{3,5}}"""
    r"""|"(?:\\.|[^"\\])*"|'[^']*'""",
    re.MULTILINE,
)


@dataclass(frozen=True)
class OverridesText:
    head: str
    tables: tuple[str, ...]
    entries: tuple[Entry, ...]  # what each table says

    @classmethod
    def of(cls, text: str, entries: list[Entry]) -> OverridesText:
        starts = [found.start() for found in _TOKEN.finditer(text) if found[1]]
        if len(starts) != len(entries) or re.search(r"(?m)^\s*override\s*=", text):
            raise InputError("overrides.toml must have each override as an [[override]] table.")
        head, *tables = (text[a:b] for a, b in zip([0, *starts], [*starts, len(text)]))
        return cls(head, tuple(tables), tuple(entries))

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
                parts.append(table if new == old else _rewritten(table, old, new))
                entries.append(new)
        for entry in added:
            parts[-1] += "\n" * (2 - min(2, len(parts[-1]) - len(parts[-1].rstrip("\n"))))
            parts.append(_table(entry))
        return OverridesText(parts[0], tuple(parts[1:]), (*entries, *added))


def _table(entry: Entry) -> str:
    values = (
        json.dumps(one, ensure_ascii=False).replace("\x7f", r"\u007f") for one in entry.values()
    )
    return "[[override]]\n" + "".join(f"{key} = {value}\n" for key, value in zip(entry, values))


def _comments(table: str) -> str:
    return "".join(f"{found[0]}\n" for found in _TOKEN.finditer(table) if found[0][0] == "#")


def _rewritten(table: str, old: Entry, new: Entry) -> str:
    if table.rstrip("\n") == _table(old).rstrip("\n"):
        return _table(new) + "\n" * table.endswith("\n\n")
    document: Any = tomlkit.parse(table)
    own = document["override"][0]
    for key in old.keys() - new.keys():
        del own[key]
    own.update({key: value for key, value in new.items() if old.get(key) != value})
    text = tomlkit.dumps(document)
    lost = [line for line in _comments(table).splitlines(keepends=True) if line.strip() not in text]
    return text.rstrip("\n") + "\n" + "".join(lost) + "\n"
