"""Whom the submissions belong to: names, partners, and labels that give neither away."""

from __future__ import annotations

import hashlib
import unicodedata

from harness.common.text import printable
from harness.course.ledger import Ledger


class People:
    def __init__(self, ledger: Ledger) -> None:
        self._handins = handins = ledger.handins
        export, source = ledger.export, ledger.download.source
        listed = export.names(list(handins.values()), source) if export else [""] * len(handins)
        self.names = {
            folder: printable(
                name or one.name or ", ".join(m.name for m in one.members if m.name), 200
            )
            for (folder, one), name in zip(handins.items(), listed)
        }
        self._sharing: dict[str, list[str]] = {}
        for folder, one in handins.items():
            self._sharing.setdefault(one.shared, []).append(folder)
        self._folders = {alias(folder): folder for folder in handins}

    def folder(self, name: str) -> str | None:
        """Of a folder's name or of its alias."""
        return name if name in self._handins else self._folders.get(name)

    def partners(self, folder: str) -> list[str]:
        """All who handed in this submission, in one order for each of them."""
        return self._sharing[shared] if (shared := self._handins[folder].shared) else [folder]

    def matching(self, query: str) -> list[str]:
        """By words of a name, an id or an alias, in any order. An exact id is the only match."""
        found, exact, words = [], [], _plain(query).replace(",", " ").split()
        for folder, one in self._handins.items():
            ids = [one.id, *one.aliases, *(name for member in one.members for name in member.ids)]
            names = [self.names[folder], one.name, *(member.name for member in one.members)]
            text = _plain(" ".join([*ids, *names]))
            if query.strip() in (*ids, alias(folder)):
                exact.append(folder)
            elif all(word in text for word in words):
                found.append(folder)
        return exact or found


def alias(folder: str) -> str:
    return "anon-" + hashlib.sha256(folder.encode(errors="replace")).hexdigest()[:10]


def _plain(text: str) -> str:
    if text.isascii():
        return text.lower()
    letters = unicodedata.normalize("NFKD", text.casefold())
    return "".join(one for one in letters if not unicodedata.combining(one))
