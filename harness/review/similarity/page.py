"""A ranking as a page and as CSV."""

from __future__ import annotations

import csv
import io
from collections.abc import Iterator
from itertools import islice

from harness.common.text import for_spreadsheet
from harness.report.rendering import render
from harness.review.similarity.matches import MAX_MATCHES, matches
from harness.review.similarity.ranking import WORTH_A_LOOK, Pair, Ranking

MAX_LISTED = 1000
MAX_SHOWN = 100


def table(ranking: Ranking) -> str:
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(["a", "b", "score"])
    for a, b, score, _ in ranking.pairs:
        writer.writerow([for_spreadsheet(a.id), for_spreadsheet(b.id), f"{score:.3f}"])
    return text.getvalue()


def page(title: str, ranking: Ranking, left_out: list[str]) -> str:
    pairs = ranking.worth_a_look
    shown = {
        number: matches(pair.a, pair.b, ranking.rare_in_kit if pair.with_kit else ranking.rare)
        for number, pair in islice(_joining(pairs), MAX_SHOWN)
    }
    # Pairs within a ring give way first, so that a large ring cannot push the others off.
    others = islice((n for n in range(len(pairs)) if n not in shown), MAX_LISTED - len(shown))
    return render(
        "similarity.html",
        title=title,
        ranking=ranking,
        pairs=pairs,
        listed=sorted([*shown, *others]),
        shown=shown,
        left_out=left_out,
        threshold=WORTH_A_LOOK,
        max_shown=MAX_SHOWN,
        max_matches=MAX_MATCHES,
    )


def _joining(pairs: list[Pair]) -> Iterator[tuple[int, Pair]]:
    """The pairs that no closer pairs connect already: 9 of the 45 in a ring of ten."""
    rings: dict[str, set[str]] = {}
    for number, pair in enumerate(pairs):
        ours, theirs = (rings.get(work.id, {work.id}) for work in (pair.a, pair.b))
        if pair.with_kit:
            yield number, pair
        elif ours is not theirs:
            ring = ours | theirs
            rings |= dict.fromkeys(ring, ring)
            yield number, pair
