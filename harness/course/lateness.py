"""The late policy. Times come from the download or a CSV, never from the dates of files."""

from __future__ import annotations

import math
import re
from datetime import datetime, timedelta, timezone
from pathlib import Path
from typing import Any
from zoneinfo import ZoneInfo, available_timezones

from harness.common.errors import InputError, did_you_mean
from harness.common.moments import order_shown_by, parse_moment
from harness.common.text import counted
from harness.lms.tables import read_table

_TIME_HEADINGS = ("submitted", "submittedat", "time", "submissiontime")


class LatePolicy:
    def __init__(self, settings: dict[str, Any], assignment: Path) -> None:
        self._place = f"{assignment}: late"
        self._percent: float = settings["percent_per_day"]
        self._grace = timedelta(minutes=settings.get("grace_minutes", 0))
        self._zone = self._named_zone(settings["timezone"])
        self._order: str = settings.get("date_order", "")
        self._deadline = self._moment("deadline", settings["deadline"])
        self.extensions = {
            student: self._moment(f"extensions.{student}", text)
            for student, text in settings.get("extensions", {}).items()
        }
        self.times = (
            self._listed(assignment.parent / settings["times"]) if "times" in settings else {}
        )

    def _listed(self, path: Path) -> dict[str, datetime]:
        if not path.is_file():
            raise InputError(f"{self._place}.times: there is no file {path.resolve()}.")
        return _read_times(path, self._order)

    def penalty(
        self, students: list[str], time: datetime, due: datetime | None = None
    ) -> tuple[float, str] | None:
        """The percentage that is lost and the reason, if it was late for the first deadline.

        `due` is an extension that was given in the LMS. The latest of all dates counts.
        """
        time = self._placed(time)
        own = [self.extensions[s] for s in students if s in self.extensions]
        deadline = max([self._deadline, *own, *([self._placed(due)] if due else [])])
        if time <= self._deadline + self._grace:
            return None
        shown = [f"{one.astimezone(self._zone):%Y-%m-%d %H:%M %Z}" for one in (time, deadline)]
        if time <= deadline + self._grace:
            return 0, f"Handed in {shown[0]}, within your extension to {shown[1]}."
        # Where the clocks change, a day ends at the deadline's clock time or after 24 hours,
        # whichever is kinder. Within one zone, Python subtracts clock times.
        by_clock = time.astimezone(self._zone) - deadline.astimezone(self._zone)
        days = max(1, math.ceil(min(time - deadline, by_clock) / timedelta(days=1)))
        percent = min(100, days * self._percent)
        return percent, (
            f"Handed in {shown[0]}, and due {shown[1]}: {counted(days, 'started day')} late, "
            f"which costs {percent:g} % of the score."
        )

    def overtaken(self) -> list[str]:
        """The students whose extension ends before the deadline, and so does nothing."""
        return [student for student, end in self.extensions.items() if end < self._deadline]

    def _placed(self, time: datetime) -> datetime:
        """In UTC, where a difference is elapsed time even across a change of the clocks."""
        return (time if time.tzinfo else time.replace(tzinfo=self._zone)).astimezone(timezone.utc)

    def _moment(self, key: str, text: str) -> datetime:
        try:
            return self._placed(parse_moment(text, self._order))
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


def _read_times(path: Path, order: str) -> dict[str, datetime]:
    table = read_table(path)
    if (found := table.header(["id"], _TIME_HEADINGS)) is None:
        raise InputError(f"{path} needs a header with the columns id and submitted.")
    header, columns = found
    times: dict[str, datetime] = {}
    try:
        order = order or order_shown_by(table.value(row, columns[1]) for row in table.body(header))
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    for row in table.body(header):
        student, text = (table.value(row, column) for column in columns)
        student = re.sub(r"^(\d+)\.0+$", r"\1", student)  # as a spreadsheet may rewrite a number
        if not text:
            continue
        try:
            time = parse_moment(text, order)
            if not student:
                raise InputError("this time has no id.")
            if times.setdefault(student, time) != time:
                raise InputError(
                    f"{student} has another time further up. Keep the one that counts."
                )
        except InputError as error:
            raise InputError(f"{path}: line {table.line(row)}: {error}") from None
    return times
