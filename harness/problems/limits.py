"""How large a problem may be. A file or a request beyond these is refused before any work."""

from harness.common.errors import InputError

LIMITS = {
    "vertices": 20_000,
    "edges": 1_000_000,
    "lines": 2_000_000,
    "characters on a line": 1_000_000,
    "puzzles": 10_000,
    "items of JSON": 5_000_000,
    "colors": 1000,
    "queens": 500,
    "values in all": 1_000_000,
    "table entries in all": 20_000_000,
    "cells on a side": 9,
}


def within_limit(what: str, count: int, place: str = "") -> int:
    if count > LIMITS[what]:
        raise InputError(f"{place}{count:,} {what} are more than the limit of {LIMITS[what]:,}.")
    return count
