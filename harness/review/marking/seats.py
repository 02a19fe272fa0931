"""Who is marking, and which paper or group each of them has open."""

from __future__ import annotations

import getpass
import json
import os
import secrets
import time
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

import psutil

from harness.common.files import write_atomically
from harness.course.freshness import locked
from harness.course.overrides import Entry
from harness.review.marking.history import now

FORMAT = 1
CLAIM_SECONDS = 30 * 60


def own_name() -> str:
    try:
        return getpass.getuser()
    except (OSError, KeyError, ImportError):
        return "marker"


@dataclass
class Seat:
    """One marker at one server."""

    marker: str = field(default_factory=own_name)
    key: str = field(default_factory=lambda: secrets.token_hex(8))
    hides_names: bool = False
    news: str = ""  # for the next page
    saved_draft: str = ""  # the form whose draft the browser can forget

    def signature(self) -> Entry:
        return {"by": self.marker, "at": now()}


class Claims:
    """Kept in a file, so that they hold between servers. They end with theirs, and stop no save."""

    def __init__(self, out: Path) -> None:
        self._path = out / "run/claims.json"

    def take(self, seat: Seat, wanted: Sequence[str]) -> str | None:
        """The first of these that nobody else has open. It replaces this marker's last one."""
        taken = next(iter(wanted), None)  # if the disk is full
        with suppress(OSError), locked(self._path.with_suffix(".lock")):
            claims = self._others(seat)
            held = {claim["what"] for claim in claims.values()}
            if taken := next((what for what in wanted if what not in held), None):
                holder = {"marker": seat.marker, "process": os.getpid()}
                claims[seat.key] = {"what": taken, "at": time.time(), **holder}
            self._write(claims)
        return taken

    def holder(self, seat: Seat, what: str) -> str:
        claims = self._others(seat).values()
        return next((claim["marker"] for claim in claims if claim["what"] == what), "")

    def _others(self, seat: Seat) -> dict[str, Entry]:
        with suppress(OSError, ValueError, KeyError, TypeError):
            if (data := json.loads(self._path.read_bytes()))["format"] == FORMAT:
                oldest, claims = time.time() - CLAIM_SECONDS, data["claims"].items()
                return {
                    key: one
                    for key, one in claims
                    if key != seat.key and one["at"] > oldest and psutil.pid_exists(one["process"])
                }
        return {}

    def _write(self, claims: dict[str, Entry]) -> None:
        write_atomically(self._path, json.dumps({"format": FORMAT, "claims": claims}))
