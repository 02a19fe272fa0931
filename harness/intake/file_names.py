"""Which file a name may be meant as."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable
from difflib import SequenceMatcher

from harness.intake import notebooks

# What browsers, file managers and LMSs do to a name: "solver (1).py", "solver-2.py.txt".
DECORATED = re.compile(
    r"(.+?)(?:[ _]?\(\d+\)|[- ]\d+|-[0-9a-f-]{36}|[ _-]+copy(?: ?\(?\d+\)?)?){0,8}"
    r"(\.py|\.ipynb)(?:\.txt|\.py|\.json)?",
    re.IGNORECASE,
)
ALIKE = 0.75  # two swapped letters in a name of four


def plain_name(name: str) -> str:
    """A Python file's or a notebook's name without what copying did to it."""
    found = DECORATED.fullmatch(name[:300])
    return found[1] + found[2].lower() if found else name


def stands_for(name: str) -> str:
    """The file that one of this name may be meant as."""
    return plain_name(name).lower().replace(notebooks.ENDING, ".py")


def misspelling(name: str, present: Iterable[str], wanted: Collection[str]) -> str | None:
    """If no file stands for `name`, the one name that is most like it, and like no other wanted."""
    names = {one for one in map(stands_for, present) if one.endswith(".py")}
    if name in names:
        return None
    near = {
        one: likeness
        for one in names.difference(wanted)
        if (likeness := _likeness(one, name)) >= ALIKE
        and all(_likeness(one, other) < likeness for other in wanted if other != name)
    }
    best = [one for one in near if near[one] == max(near.values())]
    return best[0] if len(best) == 1 else None


def _likeness(found: str, name: str) -> float:
    own, due = (re.sub(r"[\W_]", "", one.removesuffix(".py")) for one in (found, name))
    # "hw2_dfsb.py" has more than a slip's worth of other letters.
    return max(SequenceMatcher(None, own, due).ratio(), ALIKE * (due in own))
