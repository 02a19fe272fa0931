"""Reading a date and time as people and spreadsheets write them, without guessing."""

import re
from collections.abc import Iterable
from datetime import datetime, timedelta, timezone

from harness.common.errors import InputError

DAY_FIRST, MONTH_FIRST = "day-first", "month-first"
_MONTHS = (
    *("january", "february", "march", "april", "may", "june", "july", "august"),
    *("september", "october", "november", "december"),
)
_WEEKDAY = r"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? )?"
_DATES = (
    r"(?P<year>\d{4})[-/.](?P<month>\d\d?)[-/.](?P<day>\d\d?)",
    r"(?P<day>\d\d?)\. ?(?P<month>\d\d?)\. ?(?P<year>\d{4}|\d\d)",
    r"(?P<day>\d\d?)(?:st|nd|rd|th|\.)?[- ](?P<name>[a-z]{3,9})\.?,?[- ](?P<year>\d{4}|\d\d)",
    r"(?P<name>[a-z]{3,9})\.? (?P<day>\d\d?)(?:st|nd|rd|th)?,? (?P<year>\d{4})",
    r"(?P<first>\d\d?)[-/](?P<second>\d\d?)[-/](?P<year>\d{4}|\d\d)",
)
_TIME = (
    r"(?:(?:,? at |,? |T)(?P<hour>\d\d?):(?P<minute>\d\d)(?::(?P<seconds>\d\d)(?:[.,]\d+)?)?"
    r" ?(?P<half>[AP]M)? ?(?P<offset>Z|UTC|[+-]\d\d(?::?\d\d)?)?)?"
)
_MOMENTS = [re.compile(_WEEKDAY + date + _TIME, re.IGNORECASE) for date in _DATES]


def parse_moment(text: str, order: str = "") -> datetime:
    """Without an offset the result has no zone. A date alone means the end of that day.

    `order` settles a date such as 10/1/2026.
    """
    parts = _parts(text)
    try:
        if not parts:
            raise ValueError("write it year first, as in 2026-10-02 21:14")
        hour, minute, second = (int(parts[key] or 0) for key in ("hour", "minute", "seconds"))
        if parts["hour"] is None:
            hour, minute, second = 23, 59, 59
        elif parts["half"]:
            hour = hour % 12 + 12 * (parts["half"].upper() == "PM")
        year = int(parts["year"]) + 2000 * (len(parts["year"]) == 2)
        zone = _zone(parts["offset"])
        return datetime(year, *_month_and_day(parts, order), hour, minute, second, tzinfo=zone)
    except ValueError as error:
        raise InputError(f"{text!r} is not a date and time: {error}.") from None


def order_shown_by(texts: Iterable[str]) -> str:
    """That of dates such as 10/1/2026, if some have a number that can only be a day."""
    shown = {_own_order(parts): text for text in texts if "first" in (parts := _parts(text))}
    if DAY_FIRST in shown and MONTH_FIRST in shown:
        raise InputError(
            f"{shown[DAY_FIRST]!r} has the day first, and {shown[MONTH_FIRST]!r} the month. A "
            "spreadsheet may have swapped some: export the times again, year first."
        )
    return next(filter(None, shown), "")


def _parts(text: str) -> dict[str, str]:
    plain = " ".join(text.split())
    return next((found.groupdict() for form in _MOMENTS if (found := form.fullmatch(plain))), {})


def _own_order(parts: dict[str, str]) -> str:
    return DAY_FIRST if int(parts["first"]) > 12 else MONTH_FIRST * (int(parts["second"]) > 12)


def _month_and_day(parts: dict[str, str], order: str) -> tuple[int, int]:
    if "name" in parts:
        months = [n for n, name in enumerate(_MONTHS, 1) if name.startswith(parts["name"].lower())]
        if not months:
            raise ValueError(f"{parts['name']} is no month in English. Write it year first")
        return months[0], int(parts["day"])
    if "first" not in parts:
        return int(parts["month"]), int(parts["day"])
    first, second, order = int(parts["first"]), int(parts["second"]), order or _own_order(parts)
    if len(parts["year"]) == 2 and abs(first - int(parts["year"])) < 8 and order != MONTH_FIRST:
        raise ValueError("its year could be the first number or the last. Give all four digits")
    if not order and first != second:
        raise ValueError(
            f'the day could be {first} or {second}. Set date_order = "{DAY_FIRST}" or '
            f'"{MONTH_FIRST}" under [late], or write it year first'
        )
    return (second, first) if order == DAY_FIRST else (first, second)


def _zone(offset: str | None) -> timezone | None:
    if offset is None:
        return None
    digits = re.sub(r"\D", "", offset).ljust(4, "0")
    size = timedelta(hours=int(digits[:2]), minutes=int(digits[2:]))
    return timezone(-size if offset.startswith("-") else size)
