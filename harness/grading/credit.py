"""Partial credit. It goes into the checks' scores, so that every sum holds, with one sentence."""

from __future__ import annotations

from collections.abc import Callable

from harness.common.text import listing, points
from harness.grading.parts import Parts
from harness.grading.records import CheckResult, TaskResult
from harness.grading.result import as_cents, as_points, total
from harness.grading.verdicts import Run


def for_slip(record: TaskResult, share: float, mended: TaskResult | None = None) -> TaskResult:
    """`mended` is the task's record after the edit, where that may still fall short."""
    after = {check["id"]: check["score"] or 0 for check in mended["checks"]} if mended else {}

    def score(check: CheckResult) -> float:
        own = check["score"] or 0
        return own + share * max(0, after.get(check["id"], check["max_score"]) - own)

    won = ((mended["score"] or 0) if mended else record["max_score"]) - (record["score"] or 0)
    text = f"With the slip mended it wins {points(won)} more, of which {_percent(share)} is given."
    return _rescored(record, "slip", score, text)


def for_parts(record: TaskResult, parts: Parts) -> TaskResult:
    passed = {f"{record['id']}.{v.check.name}" for v in parts.run.verdicts if v.witness is None}
    text = (
        f"It is right on {listing(parts.right)}, which earns {_percent(parts.share)} "
        "of each check that it passes there."
    )
    return _rescored(
        record, "parts", lambda c: parts.share * c["max_score"] * (c["id"] in passed), text
    )


def for_another_algorithm(record: TaskResult, share: float) -> TaskResult:
    factor = share * record["max_score"] / (record["score"] or 1)
    if factor >= 1 or not record["score"]:
        return record
    text = (
        f"It runs another algorithm than the one asked for, which earns {_percent(share)} at most."
    )
    return _rescored(record, "wrong_method", lambda check: factor * (check["score"] or 0), text)


def without_timed_points(record: TaskResult, function: str) -> TaskResult:
    text = f"{function} runs another algorithm than the one asked for, so its time earns nothing."
    return _rescored(record, "wrong_method", lambda check: 0, text)


def is_another_algorithm(run: Run) -> bool:
    failed = {v.check.name: v.witness.finding for v in run.verdicts if v.witness}
    return run.task.is_another_algorithm({name: f.code for name, f in failed.items() if f})


def best(*records: TaskResult) -> TaskResult:
    return max(records, key=lambda record: record["score"] or 0)


def _rescored(
    record: TaskResult, basis: str, score: Callable[[CheckResult], float], text: str
) -> TaskResult:
    """Rounded down, so that no credit comes to full marks."""
    checks, exact, given = [], 0.0, 0
    for check in record["checks"]:
        exact += score(check)
        cents = min(int(exact * 100 + 1e-6) - given, as_cents(check["max_score"]))
        checks.append(check | {"score": as_points(cents)})
        given += cents
    new = total([check["score"] for check in checks])
    if new == record["score"]:
        return record
    return record | {"score": new, "checks": checks, "credit": text, "credit_for": basis}


def _percent(share: float) -> str:
    return f"{share * 100:.0f} %"
