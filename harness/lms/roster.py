"""Whom a repository or a group's submission stands for."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection
from pathlib import Path

from harness.common.errors import InputError
from harness.intake.handins import Download, Handin, Member
from harness.lms.sheet import IDENTITIES, NAMES, Student
from harness.lms.system import System
from harness.lms.tables import identity, key_of, read_table

_USERS = ("githubusername", "githublogin", "github", "username", "login", "user")
_GROUPS = ("group", "groupname", "team")
_MEMBERS = (*IDENTITIES, "identifier", "loginid", "sid")


class Roster:
    """A CSV with a `username` or a `group` column, and others that a gradebook has too."""

    def __init__(self, path: Path) -> None:
        table = read_table(path)
        header, _ = table.header((*_USERS, *_GROUPS)) or (None, [])
        if header is None:
            raise InputError(f"{path} needs a header with a column username, or a column group.")
        keys = list(map(key_of, table.values(header)))

        def cells(row: int, wanted: Collection[str]) -> list[str]:
            values = (table.value(row, keys.index(key)) for key in wanted if key in keys)
            return list(filter(None, values))

        user_key = [key for key in _USERS if key in keys][:1]
        self._users: dict[str, list[Member]] = {}
        self._groups: dict[str, list[Member]] = {}
        self._memberships: dict[str, set[str]] = {}
        for row in table.body(header):
            name = next(filter(None, (" ".join(cells(row, parts)) for parts in NAMES)), "")
            user = cells(row, user_key)
            # A GitHub name may be somebody else's login at school, so it counts only if alone.
            ids = cells(row, [key for key in _MEMBERS if key not in user_key])
            member = Member(tuple(ids or user * (not name)), name)
            for own in user:
                self._users.setdefault(identity(own), []).append(member)
            for group in cells(row, _GROUPS)[:1]:
                self._groups.setdefault(key_of(group), []).append(Member(tuple(ids + user), name))
                for own in ids + user:
                    self._memberships.setdefault(identity(own), set()).add(key_of(group))
        self.names = {*self._users, *self._groups}
        if not self.names:
            raise InputError(f"{path} lists nobody under its header.")

    def group_of(self, handin: Handin) -> str:
        """The one group that lists the student, for partners who each hand in."""
        names = {identity(name) for name in (handin.id, *handin.aliases)}
        found = {group for name in names for group in self._memberships.get(name, ())}
        return found.pop() if len(found) == 1 else ""

    def apply(self, download: Download) -> None:
        for handin in download.handins:
            names = (handin.id, *handin.aliases)
            groups = (self._groups.get(key_of(name)) for name in (*names, handin.name))
            users = (self._users.get(identity(name)) for name in names)
            handin.members = tuple(dict.fromkeys(next(filter(None, (*users, *groups)), ())))
            if len(handin.members) == 1:
                handin.name = handin.name or handin.members[0].name
                handin.aliases += handin.members[0].ids
            elif not handin.members and download.source == System.name:
                handin.unmatchable = "the roster does not list it"


def identify(download: Download, roster: Roster | None, students: list[Student]) -> None:
    """Give each handin the other names by which a gradebook or an override may know it."""
    if download.source == System.name:
        known = roster.names if roster else {name for one in students for name in one.identities}
        _add_user_names(download.handins, known)
    if roster is not None:
        roster.apply(download)


def _add_user_names(handins: list[Handin], known: Collection[str]) -> None:
    """Take the user name out of each repository's `<classroom>-<assignment>-<username>`.

    All three may hold hyphens. Of the beginnings that most repositories share, the one counts
    that leaves the most known names, or if no name is known, the longest.
    """
    starts = Counter(
        "-".join(parts[:length]) + "-"
        for parts in (handin.id.split("-") for handin in handins)
        for length in range(2, len(parts))
    )
    shared = [start for start, count in starts.items() if 2 * count > len(handins)]
    hits = {
        start: sum(
            identity(h.id.removeprefix(start)) in known for h in handins if h.id.startswith(start)
        )
        for start in shared
    }
    best = [start for start in shared if hits[start] == max(hits.values())]
    if not best or (len(best) > 1 and hits[best[0]]):
        return  # two readings fit equally well
    for handin in handins:
        if handin.id.startswith(best[-1]) and identity(handin.id) not in known:
            handin.aliases += (handin.id.removeprefix(best[-1]),)
