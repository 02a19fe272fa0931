"""Recording one call, and writing it down as the player reads it."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice, product
from typing import Any, NamedTuple

from harness.checks.case import Case
from harness.checks.data_case import AnyCase
from harness.checks.failures import explain
from harness.checks.model import Finding
from harness.checks.observation import Observation
from harness.checks.task import Task
from harness.common.text import as_code
from harness.replay.faults import Fault, first_fault
from harness.replay.folding import Folded, folded
from harness.replay.stage import Link, Stage, stage_for
from harness.replay.timeline import Timeline, timeline_of
from harness.results.records import Code, Playback
from harness.running.asking import CaseRunner
from harness.sandbox.inside.calls_format import MAX_LINE_EVENTS, SHOWN_ARCS, Script
from harness.sandbox.replies import TIME_KINDS
from harness.sandbox.speed import slowness

MAX_DRAWN = 120  # variables of a graph
MAX_RULES = 40  # constraints that are put in words
MAX_CODE = 14_000  # characters
MAX_CLASHES = 8  # shown for one variable
LOOP_LINES, LOOP_SECONDS = 3000, 0.25  # of a call that is known not to end


class Bounds(NamedTuple):
    lines: int  # that are followed
    room: int  # characters for the steps
    seconds: float


IN_A_REPORT = Bounds(30_000, 30_000, 3)
ON_ITS_OWN = Bounds(1_000_000, 500_000, 30)


class Recorded(NamedTuple):
    task: Task
    run: Timeline
    seen: Observation
    code: list[Code]
    files: list[str]


def recorded(
    task: Task,
    case: AnyCase,
    session: CaseRunner,
    bounds: Bounds,
    *,
    family: str = "",
    hangs: bool = False,
) -> Recorded | Observation:
    """The bare observation, if nothing could be recorded."""
    stage = stage_for(task, case, family)
    size = len(stage.variables)
    script = Script(
        stage.variables,
        stage.domains,
        [link.scope for link in stage.links if link.is_drawn],
        # Every variable is read after every line.
        most_lines=LOOP_LINES if hangs else min(bounds.lines, 60_000_000 // (size + 20)),
        goes_on=not hangs,
        shows_looks=stage.mode != "local",
    )
    seen = session.record(
        task, case, script, LOOP_SECONDS * slowness() if hangs else bounds.seconds
    )
    if seen.recording is None or not seen.recording.moments:
        return seen
    texts = (session.written or session.source).files
    files = list(session.source.files)
    code = list(_listings(seen.recording.spans, files, texts))
    return Recorded(task, timeline_of(stage, seen.recording), seen, code, files)


def playback(
    call: Recorded, case: AnyCase, finding: Finding | None, room: int, note: str = ""
) -> Playback:
    """`finding` is what a check has found wrong with this call."""
    run, seen, stage = call.run, call.seen, call.run.stage
    assert seen.recording is not None
    is_cut, is_unfinished = seen.recording.is_cut, seen.failure is not None
    if finding and finding.legal:
        stage.due = finding.legal
    elif finding and finding.code == "unnoticed" and isinstance(case, Case):
        stage.due = (0,) * case.problem.size
    if is_cut or is_unfinished:
        stage.due = None
    if seen.failure and not _was_stopped(seen):
        finding = explain(seen.failure)
    if seen.failure and (frames := seen.failure.frames) and frames[-1].file in call.files:
        run.steps[-1].file, run.steps[-1].line = call.files.index(frames[-1].file), frames[-1].line
    gave_up = not is_unfinished and not is_cut and _found_nothing(seen)
    fault = first_fault(run, finding, gave_up=gave_up)
    short = folded(run, room, fault.step if fault else None)
    notes = [note, short.note]
    if is_cut:
        notes.append(f"Only the first {seen.counts.get('steps', 1) - 1:,} lines were followed.")
    elif len(seen.recording.moments) > MAX_LINE_EVENTS and not short.note:
        notes.append("Late in the run, lines that change nothing are left out.")
    return {
        "task": call.task.id,
        "files": call.files,
        "code": call.code,
        "counts": _counts(run, seen, is_cut),
        "note": " ".join(filter(None, notes)),
        "rules": _rules(stage),
        "data": {
            "call": _call_text(call.task, case, stage),
            "mode": stage.mode,
            "board": _board(stage),
            "steps": _steps(replace(run, steps=short.steps)),
            "nodes": _nodes(run, short),
            "fault": fault and _fault(fault, short),
            "ending": _ending(seen, isinstance(case, Case)),
        },
    }


def _call_text(task: Task, case: AnyCase, stage: Stage) -> str:
    if not isinstance(case, Case):
        return ""
    given = [stage.names[x] for x in case.focus]
    given += [stage.value(case.focus[0], case.value)] if case.value >= 0 else []
    if case.arcs is not None:
        arcs = [f"({stage.names[x]}, {stage.names[y]})" for x, y in case.arcs]
        given.append(f"[{', '.join(arcs[:SHOWN_ARCS] + ['...'] * bool(arcs[SHOWN_ARCS:]))}]")
    return f"{task.name}({', '.join(['csp', *given, *['...'] * task.is_local_search])})"


def _rules(stage: Stage) -> list[str]:
    def spelled(link: Link) -> str:
        rows = product(*(range(len(stage.domains[x])) for x in link.scope))
        allowed = (row for row in rows if stage.allows(link, row))
        pairs = [f"({', '.join(map(stage.value, link.scope, row))})" for row in islice(allowed, 17)]
        names = ", ".join(stage.names[x] for x in link.scope)
        return f"({names}) may be {', '.join(pairs[:16]) or 'nothing'}{', ...' * bool(pairs[16:])}"

    is_few = stage.family == "graph" and len(stage.links) <= MAX_RULES and stage.is_small
    return [link.text or spelled(link) for link in stage.links if link.is_drawn] if is_few else []


def _was_stopped(seen: Observation) -> bool:
    failure = seen.failure
    return failure is not None and (failure.error == "OutOfSteps" or failure.kind in TIME_KINDS)


def _found_nothing(seen: Observation) -> bool:
    return not seen.value or "'returned': None" in seen.shown


def _ending(seen: Observation, is_own_result: bool) -> str:
    if seen.failure is None:
        return f"It returns {seen.shown}." if is_own_result else "It returns."
    if _was_stopped(seen):
        return "It was still running when the replay stopped it."
    finding = explain(seen.failure)
    return f"It {finding.headline} {finding.detail}"


def _counts(run: Timeline, seen: Observation, is_cut: bool) -> list[tuple[str, str]]:
    counts, more = run.counts, "at least " * is_cut
    is_search = run.stage.mode == "search"
    rows = [
        ("Assignments", counts["assignments"], run.stage.mode != "plain"),
        ("Dead ends", counts["dead ends"], is_search),
        ("Arcs revised", counts["revisions"], False),
        ("Values removed", counts["removals"], False),
    ]
    found = [(name, f"{more}{count:,}") for name, count, always in rows if count or always]
    if is_cut and "states" in seen.counts and seen.failure is None and run.stage.mode != "plain":
        found[0] = "Assignments", f"{seen.counts['states']:,}"  # the problem went on counting
    if checks := seen.counts.get("checks"):
        found.append(("Constraint checks", f"{'at least ' * _was_stopped(seen)}{checks:,}"))
    return found


def _listings(
    spans: Sequence[Sequence[int]], files: list[str], texts: dict[str, str]
) -> Iterator[Code]:
    """The functions that ran, in the order of their first call. An inner one is in its outer."""
    room, listed = MAX_CODE, set[tuple[int, int]]()
    for file, first, last in spans:
        lines = texts.get(files[file], "").split("\n")[max(first, 1) - 1 : last]
        text = "\n".join(map(as_code, lines))[:room]
        if text and (file, first) not in listed:
            listed |= {(file, first + n) for n in range(len(lines))}
            room -= len(text)
            yield {"file": files[file], "line": max(first, 1), "text": text}


def _board(stage: Stage) -> dict[str, Any]:
    lists = {d: x for x, d in reversed(list(enumerate(stage.domains)))}
    kinds = {domain: n for n, domain in enumerate(lists)}
    drawn = [one for one in stage.links if one.is_drawn and max(one.scope) < MAX_DRAWN]
    if stage.family == "futoshiki":
        drawn = [link for link in stage.links if " < " in link.text]
    elif stage.family != "graph":
        drawn = []
    return {
        "family": stage.family,
        "names": [0 if name == f"X{x}" else name for x, name in enumerate(stage.names)],
        "values": [[stage.value(x, a) for a in range(len(d))] for d, x in lists.items()],
        "domains": [kinds[domain] for domain in stage.domains],
        "links": [
            [link.text if len(drawn) <= MAX_RULES else "", *link.scope] for link in drawn[:1500]
        ],
        "squares": stage.squares,
        "drawn": MAX_DRAWN,
    }


def _steps(run: Timeline) -> list[list[Any]]:
    """[kind, file, line, node, changes, looked, waiting, conflicts], less what is empty at the end.

    A change is [variable, values left as hex, value, *the variables that it now clashes with].
    """
    stage, rows = run.stage, []
    broken: set[tuple[int, ...]] = set()
    before = [-1] * len(stage.variables)
    for _, step, _, picks in run.states():
        changes = []
        for x, mask, pick in step.changes:
            clashing: list[int] = []
            if pick >= 0 or before[x] >= 0:
                scopes = {link.scope for link in stage.broken(picks, x)}
                broken.difference_update(link.scope for link in stage.links_of[x])
                broken |= scopes
                clashing = sorted({y for scope in scopes for y in scope} - {x})[:MAX_CLASHES]
            before[x] = pick
            changes.append([x, f"{mask:x}", pick, *clashing])
        row = [step.kind, step.file, step.line, step.node, changes, step.looked, step.waiting]
        row.append(len(broken) if stage.mode == "local" and changes else 0)
        while len(row) > 4 and not row[-1]:
            row.pop()
        rows.append(row)
    return rows


def _nodes(run: Timeline, short: Folded) -> dict[int, list[int]]:
    """[parent, variable, value, made, undone] of those that a step shows, or builds on."""
    shown: set[int] = set()
    for node in (step.node for step in short.steps):
        while node >= 0 and node not in shown:
            shown.add(node)
            node = run.nodes[node].parent
    at = [*short.places, -1]
    nodes = ((index, run.nodes[index]) for index in sorted(shown))
    return {i: [n.parent, n.variable, n.value, at[n.made], at[n.undone]] for i, n in nodes}


def _fault(fault: Fault, short: Folded) -> dict[str, Any]:
    return fault._asdict() | {"step": short.places[fault.step]}
