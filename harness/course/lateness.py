"""The late policy. Times come from the download or a CSV, never from the dates of files."""

from __future__ import annotations

import math
from datetime import datetime, timedelta, timezone
from pathlib import Path
from typing import Any
from zoneinfo import ZoneInfo, available_timezones

from harness.common.errors import InputError, did_you_mean
from harness.common.moments import parse_moment
from harness.common.text import counted
from harness.course.tables import HEADER_SEARCH, read_table

_TIME_HEADINGS = ("submitted", "submitted at", "time", "submission time")


class LatePolicy:
    def __init__(self, settings: dict[str, Any], assignment: Path) -> None:
        self._place = f"{assignment}: late"
        self._percent: float = settings["percent_per_day"]
        self._grace = timedelta(minutes=settings.get("grace_minutes", 0))
        self._zone = self._named_zone(settings["timezone"])
        self._deadline = self._moment("deadline", settings["deadline"])
        self.extensions = {
            student: self._moment(f"extensions.{student}", text)
            for student, text in settings.get("extensions", {}).items()
        }
        self.times = (
            _read_times(assignment.parent / settings["times"]) if "times" in settings else {}
        )

    def penalty(self, students: list[str], time: datetime) -> tuple[float, str] | None:
        """The percentage that is lost and the reason, if it was late for the first deadline."""
        time = self._placed(time)
        deadline = max(
            [self.extensions[s] for s in students if s in self.extensions] or [self._deadline]
        )
        if time <= min(deadline, self._deadline) + self._grace:
            return None
        shown = [f"{one.astimezone(self._zone):%Y-%m-%d %H:%M %Z}" for one in (time, deadline)]
        if time <= deadline + self._grace:
            return 0, f"Handed in {shown[0]}, within your extension to {shown[1]}."
        days = math.ceil((time - deadline) / timedelta(days=1))
        percent = min(100, days * self._percent)
        return percent, (
            f"Handed in {shown[0]}, and due {shown[1]}: {counted(days, 'started day')} late, "
            f"which costs {percent:g} % of the score."
        )

    def _placed(self, time: datetime) -> datetime:
        """In UTC, where a difference is elapsed time even across a change of the clocks."""
        return (time if time.tzinfo else time.replace(tzinfo=self._zone)).astimezone(timezone.utc)

    def _moment(self, key: str, text: str) -> datetime:
        try:
            return self._placed(parse_moment(text))
        except InputError as error:
            raise InputError(f"{self._place}.{key}: {error}") from None

    def _named_zone(self, name: str) -> ZoneInfo:
        try:
            return ZoneInfo(name)
        except (KeyError, ValueError, OSError):
            advice = did_you_mean(name, available_timezones()) or " Write it like Europe/Paris."
            raise InputError(
                f"{self._place}.timezone: there is no zone {name!r}.{advice}"
            ) from None


def _read_times(path: Path) -> dict[str, datetime]:
    table = read_table(path)
    for header in range(min(HEADER_SEARCH, len(table.rows))):
        headings = [text.casefold().replace("_", " ") for text in table.values(header)]
        columns = [headings.index(name) for name in _TIME_HEADINGS if name in headings]
        if "id" in headings and columns:
            break
    else:
        raise InputError(f"{path} needs a header with the columns id and submitted.")
    times: dict[str, datetime] = {}
    for row in range(header + 1, len(table.rows)):
        student, text = table.value(row, headings.index("id")), table.value(row, columns[0])
        if not text or table.values(row) == table.values(header):
            continue
        try:
            time = parse_moment(text)
            if not student:
                raise InputError("this time has no id.")
            if times.setdefault(student, time) != time:
                raise InputError(
                    f"{student} has another time further up. Keep the one that counts."
                )
        except InputError as error:
            raise InputError(f"{path}: line {table.line(row)}: {error}") from None
    return times
