"""Which edit reads most like what its author meant."""

from __future__ import annotations

import re
from collections import Counter

from harness.sandbox.inside.edits.text import Change, Definition

_WORD = re.compile(r"[^\W\d]\w*")
ABANDONS = 6  # for each name that the author worked out, and that the edit leaves unused
REVIVES = 4  # for each that was unused, and now is not


def oddness(code: Definition, change: Change, of_its_kind: float) -> float:
    """The lower, the likelier. An author means to use what they compute, and slips are short."""
    _, first, last, text = change
    old = _words(code.lines[first - 1 : last])
    new, whole = _words(text.split("\n")), code.uses
    score = of_its_kind + ((old - new).total() + (new - old).total()) / 4
    for name in (name for name in code.names if old[name] != new[name]):
        after = whole[name] - old[name] + new[name]
        score += ABANDONS * (after == 1 < whole[name]) - REVIVES * (whole[name] == 1 < after)
    return score


def _words(lines: list[str]) -> Counter[str]:
    return Counter(word for line in lines for word in _WORD.findall(line.partition("#")[0]))
