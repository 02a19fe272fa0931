"""D2L Brightspace."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator
from datetime import datetime
from functools import cache
from pathlib import Path

from harness.intake.handins import Handin
from harness.lms.sheet import Sheet, Students
from harness.lms.system import Claim, Matches, System, inner
from harness.lms.tables import key_of

# Those of its interface. Dates in a download follow the language of whoever made it.
_LANGUAGES = "en en_GB ar cy da de es es_MX fr fr_CA hi it ja ko nl pt sv th tr zh zh_Hant"
_CLOCK = re.compile(r"(\d\d?)\s*[h:._]?\s*(\d\d)(?=\D*$)")


class Brightspace(System):
    name = "Brightspace"
    # A group's folder may have two names. The time is the part that holds a year and a clock.
    pattern = re.compile(
        r"(?P<folder>(?P<id>\d+)-\d+ - (?P<name>.+?) - "
        r"(?P<time>(?=(?:(?! - ).)*\d{4}\D+(?:(?! - ).)*\d\d|(?!.* - ))(?:(?! - ).)+))"
        r"(?: - (?P<file>.+))?"
    )
    import_grades = (
        "in Brightspace, open Grades, Enter Grades and choose Import, which publishes the grades"
    )
    import_feedback = (
        "in Brightspace, open the assignment's submissions and choose Add Feedback Files"
    )

    def pieces(self, matches: Matches) -> Iterator[Handin]:
        for entry, match in matches:
            time, files = _moment(match["time"]), inner(entry, match)
            back = f"{match['folder']}/report.html"
            yield Handin(match["id"], match["name"], files, time, return_as=back)

    def owns(self, sheet: Sheet) -> bool:
        return "endoflineindicator" in sheet.keys or set(sheet.down(len(sheet.keys) - 1)) == {"#"}

    def id_columns(self, sheet: Sheet) -> list[int]:
        marked = (c for c in range(sheet.column) if _holds(sheet, c, "#") or _holds(sheet, c, "@"))
        return sorted({*super().id_columns(sheet), *marked})

    def name_columns(self, sheet: Sheet) -> list[int]:
        """In another language, the two columns of plain words that follow the ids."""
        ids = self.id_columns(sheet)
        plain = [c for c in range(sheet.column) if c not in ids and "<" not in sheet.headings[c]]
        worded = [c for c in plain if any(cell[:1].isalpha() for cell in sheet.down(c))]
        return sheet.name_columns() or worded[:2] * (len(worded) > 1)

    def columns_to_drop(self, sheet: Sheet) -> list[int]:
        """D2L says not to import names and addresses."""
        addresses = [c for c in range(1, sheet.column) if _holds(sheet, c, "@")]
        addresses = [c for c in addresses if not _holds(sheet, c, "#")]
        known = sheet.columns(["email", "emailaddress"])
        kept = sheet.columns(["username", "orgdefinedid"])
        return [c for c in (*self.name_columns(sheet), *known, *addresses) if c not in kept]

    def obstacle(self, owner: System, students: Students, path: Path) -> str:
        return (
            f"A Brightspace download is matched by name, but {path} has no names. "
            "Export it again with First Name and Last Name."
        ) * (not any(one.name for one in students))

    def claims(self, handins: list[Handin], sheet: Sheet, students: Students) -> list[Claim]:
        """Its downloads carry a number that no gradebook has."""
        return [Claim(students.with_name(one.name)) for one in handins]


def _holds(sheet: Sheet, column: int, mark: str) -> bool:
    return any(mark in cell for cell in sheet.down(column))


def _moment(text: str) -> datetime | None:
    """A date with its month in words, or with its year first, and then a time."""
    text = unicodedata.normalize("NFKC", text)
    clock = next((found for at in range(len(text)) if (found := _clock_at(text, at))), None)
    if clock is None:
        return None
    months, halves = _words()
    numbers = [int(number) for number in re.findall(r"\d+", text[: clock.start()])]
    named = [months[key] for key in map(key_of, text[: clock.start()].split()) if key in months]
    hour, minute = int(clock[1]), int(clock[2])
    before = re.split(r"\d[\u65e5\uc77c]?", text[: clock.start()])[-1]
    if beside := key_of(text[clock.end() :]) or key_of(before):
        if beside not in halves and hour <= 12:
            return None
        hour = hour % 12 + 12 * halves[beside] if beside in halves else hour
    try:
        if len(numbers) == 3 and numbers[0] > 31:
            return datetime(numbers[0], numbers[1], numbers[2], hour, minute)
        (day, year), (month,) = sorted(numbers), set().union(*named)
        return datetime(year, month, day, hour, minute)
    except ValueError:
        return None


def _clock_at(text: str, at: int) -> re.Match[str] | None:
    return None if at < 8 or text[at - 1].isdigit() else _CLOCK.match(text, at)


@cache
def _words() -> tuple[dict[str, set[int]], dict[str, bool]]:
    """The months that each word may mean, and whether each word for half a day means p.m."""
    from babel import Locale

    months: dict[str, set[int]] = {"sept": {9}}
    halves: dict[str, bool] = {}
    for locale in map(Locale.parse, _LANGUAGES.split()):
        for width in ("wide", "abbreviated"):
            for number, word in locale.months["format"][width].items():
                months.setdefault(key_of(word), set()).add(number)
            periods = locale.day_periods["format"][width]
            halves |= {
                key_of(periods[half]): half == "pm" for half in ("am", "pm") if half in periods
            }
    return months, halves


LMS = Brightspace()
