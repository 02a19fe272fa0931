"""Where a fault may be, when no edit mends it."""

from __future__ import annotations

from harness.credit.advice import TRACED_STEPS
from harness.results.records import Place
from harness.running.asking import CaseRunner
from harness.running.verdicts import Run

FAILING, PASSING = 15, 40  # the cases that are traced


def suspected_place(run: Run, session: CaseRunner) -> Place | None:
    """The first line that each failing case runs, and no passing one."""
    trials = [t for t in run.failed[0].trials if not (t.seen.failure and t.seen.failure.fatal)]
    failing = [one.case for one in trials if one.finding][:FAILING]
    passing = [one.case for one in trials if not one.finding]
    if not failing or not passing:
        return None
    with session:
        bad = [seen.lines for seen in session.trace(run.task, failing, TRACED_STEPS)]
        only = frozenset.intersection(*bad) if bad else frozenset()
        some = passing[:: len(passing) // PASSING + 1]
        good = [seen.lines for seen in session.trace(run.task, some, TRACED_STEPS)] if only else []
    places = sorted(place for place in only.difference(*good) if place[0] in session.source.files)
    return {"file": places[0][0], "line": places[0][1]} if places and good else None
