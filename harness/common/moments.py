"""Reading a date and time, in the one order that cannot be misread: year, month, day."""

import re
from datetime import datetime, timedelta, timezone

from harness.common.errors import InputError

_MOMENT = re.compile(
    r"(\d{4})[-/](\d\d?)[-/](\d\d?)"
    r"(?:[ T]+(\d\d?):(\d\d)(?::(\d\d)(?:[.,]\d+)?)?\s*([AP]M)?\s*(Z|UTC|[+-]\d\d(?::?\d\d)?)?)?",
    re.IGNORECASE,
)


def parse_moment(text: str) -> datetime:
    """Without an offset the result has no zone. A date alone means the end of that day."""
    found = _MOMENT.fullmatch(" ".join(text.split()))
    try:
        if found is None:
            raise ValueError("write it year first, as in 2026-10-02 21:14")
        *numbers, half, offset = found.groups()
        year, month, day, hour, minute, second = (int(number or 0) for number in numbers)
        if numbers[3] is None:
            hour, minute, second = 23, 59, 59
        elif half:
            hour = hour % 12 + 12 * (half.upper() == "PM")
        return datetime(year, month, day, hour, minute, second, tzinfo=_zone(offset))
    except ValueError as error:
        raise InputError(f"{text!r} is not a date and time: {error}.") from None


def _zone(offset: str | None) -> timezone | None:
    if offset is None:
        return None
    digits = re.sub(r"\D", "", offset).ljust(4, "0")
    size = timedelta(hours=int(digits[:2]), minutes=int(digits[2:]))
    return timezone(-size if offset.startswith("-") else size)
