"""Where a fault may be, when no edit mends it."""

from __future__ import annotations

from harness.credit.advice import TRACED_STEPS
from harness.results.records import Suspect
from harness.running.asking import CaseRunner
from harness.running.verdicts import Run

FAILING, PASSING = 15, 40  # the cases that are traced
MOST_LINES = 12


def suspected_place(run: Run, session: CaseRunner) -> Suspect | None:
    """The lines that each failing case runs and no passing one, if they lie close together."""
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
    if not places or not good:
        return None
    (file, first), (last_file, last) = places[0], places[-1]
    is_narrow = file == last_file and last - first < MOST_LINES
    return {"file": file, "line": first, "length": last - first + 1} if is_narrow else None
