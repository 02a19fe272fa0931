"""A ranking as a page and as CSV."""

from __future__ import annotations

import csv
import io

from harness.common.text import counted, for_spreadsheet
from harness.report.rendering import render
from harness.review.similarity.fingerprints import RUN
from harness.review.similarity.groups import groups
from harness.review.similarity.matches import MAX_MATCHES, Excerpt, matches
from harness.review.similarity.mistakes import Mistakes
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


def page(
    title: str, ranking: Ranking, left_out: list[str], mistakes: Mistakes | None = None
) -> str:
    pairs = ranking.worth_a_look
    found = groups(pairs)
    # Each group's closest pair comes before any second one, so a ring cannot push others off.
    turns = sorted((turn, number) for group in found for turn, number in enumerate(group.links))
    listed = [number for _, number in turns[:MAX_LISTED]]
    return render(
        "similarity.html",
        title=title,
        ranking=ranking,
        pairs=pairs,
        groups=found,
        summary=summary(ranking),
        listed=set(listed),
        shown={number: _matches(pairs[number], ranking) for number in sorted(listed[:MAX_SHOWN])},
        graded=mistakes and mistakes.graded,
        shared={
            number: mistakes.shared(pairs[number].a.id, pairs[number].b.id, group.members)
            for group in found
            for number in group.links
            if mistakes
        },
        left_out=left_out,
        threshold=WORTH_A_LOOK,
        max_shown=MAX_SHOWN,
        max_matches=MAX_MATCHES,
    )


def summary(ranking: Ranking) -> str:
    found = groups(ranking.worth_a_look)
    rings = [len(group.members) for group in found if group.is_ring]
    pairs = counted(len(found) - len(rings), "pair")
    if not rings:
        return pairs
    told = f"a group of {rings[0]}" if len(rings) == 1 else counted(len(rings), "group")
    return told + f" and {pairs}" * (len(found) > len(rings))


def _matches(pair: Pair, ranking: Ranking) -> list[tuple[Excerpt, Excerpt]]:
    if pair.with_kit:
        return matches(pair.a, pair.b, ranking.rare_in_kit, RUN)
    return matches(pair.a, pair.b, ranking.rare)
