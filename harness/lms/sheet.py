"""A gradebook as an LMS exported it: its header, the column to fill, and its students."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

from harness.common.errors import InputError, did_you_mean
from harness.lms.tables import HEADER_SEARCH, Table, identity, key_of

IDENTITIES = (
    *("id", "sisuserid", "sisloginid", "username", "studentid", "orgdefinedid"),
    *("idnumber", "email", "emailaddress"),
)
NAMES = (("student",), ("fullname",), ("firstname", "lastname"), ("name",))
# What LMSs add to a column's name: " (771204)", " [Total Pts: …] |660123", " Points Grade <…>".
_DECORATION = re.compile(r" \(\d+\)$| \[.*$| ?\|\d+$|( points grade)? <.*>$| points grade$")


class Sheet:
    def __init__(self, table: Table, column: str) -> None:
        self.table = table
        self.header, self.column = _find_column(table, column)
        self.headings = table.values(self.header)
        self.heading = self.headings[self.column]
        self.keys = list(map(key_of, self.headings))
        self.body = table.body(self.header)

    def columns(self, keys: Iterable[str]) -> list[int]:
        return [self.keys.index(key) for key in keys if key in self.keys]

    def name_columns(self) -> list[int]:
        return next(filter(None, map(self.columns, NAMES)), [])

    def down(self, column: int) -> list[str]:
        return [self.table.value(row, column) for row in self.body]


@dataclass(frozen=True)
class Student:
    row: int
    name: str
    number: str  # the LMS's own, where its downloads carry it
    identities: frozenset[str]


def name_key(name: str) -> tuple[str, ...]:
    """The same in any order of the names."""
    return tuple(sorted(re.findall(r"\w+", unicodedata.normalize("NFKC", name).casefold())))


class Students(list[Student]):
    """A sheet's students, and the ways to look one up."""

    def with_ids(self, ids: Iterable[str]) -> list[Student]:
        """Those whom all known ids fit. If the ids disagree, everyone whom any fits."""
        fits = [found for one in ids if (found := self._index.get(identity(one)))]
        agreed = [one for one in fits[0] if all(one in found for found in fits)] if fits else []
        return agreed or list(dict.fromkeys(one for found in fits for one in found))

    def with_number(self, number: str) -> list[Student]:
        return [one for one in self.with_ids([number]) if one.number == number]

    def with_name(self, name: str) -> list[Student]:
        return self._index.get(name_key(name), []) if name_key(name) else []

    @cached_property
    def _index(self) -> dict[object, list[Student]]:
        index: dict[object, list[Student]] = {}
        for one in self:
            for key in (*one.identities, name_key(one.name)):
                index.setdefault(key, []).append(one)
        return index


def _find_column(table: Table, wanted: str) -> tuple[int, int]:
    name = " ".join(wanted.split()).casefold()
    rows = range(min(HEADER_SEARCH, len(table.rows)))
    widest = max(sum(map(bool, table.values(row))) for row in rows)
    for row in rows:
        headings = [heading.casefold() for heading in table.values(row)]
        if sum(map(bool, headings)) < max(2, widest / 2):
            continue  # a title
        for shown in (headings, [_DECORATION.sub("", heading) for heading in headings]):
            columns = [place for place, one in enumerate(shown) if key_of(one) == key_of(name)]
            exact = [place for place in columns if shown[place] == name] or columns
            if len(exact) == 1:
                return row, exact[0]
            if exact:
                both = " and ".join(repr(table.value(row, place)) for place in exact)
                raise InputError(f"{table.path} has the columns {both}. Give the whole heading.")
    headings = max((table.values(row) for row in rows), key=lambda row: sum(map(bool, row)))
    advice = did_you_mean(wanted, [_DECORATION.sub("", heading) for heading in headings])
    raise InputError(
        f"{table.path} has no column {wanted!r}.{advice} "
        f"Its columns are: {', '.join(headings)[:600]}"
    )
