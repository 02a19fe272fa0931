"""The page of `cspgrade replay`: one run, or two side by side."""

from collections.abc import Sequence

from harness.report.rendering import render
from harness.results.records import Playback

MAX_BYTES = 2_000_000


def replay_page(runs: Sequence[Playback], titles: Sequence[str], about: str) -> str:
    counts = [dict(run["counts"]) for run in runs]
    table = {name: [own.get(name, "0") for own in counts] for one in counts for name in one}
    return render(
        "replay.html", runs=runs, titles=titles, about=about, table=table, has_players=True
    )
