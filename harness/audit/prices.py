"""Auditing partial credit: right above a slip, and a slip above a part and another algorithm."""

from __future__ import annotations

from collections.abc import Iterator

from harness.common.text import points
from harness.results.records import Result

_WORDS = {"parts": "a part", "wrong_method": "another algorithm", "known_mistake": "a mistake"}
SEVERAL = "several slips, or one and another fault"


class Prices:
    def __init__(self) -> None:
        self._given: dict[tuple[str, str], list[tuple[float, str]]] = {}
        self._full: dict[str, float] = {}

    def note(self, sample: str, result: Result) -> None:
        for task in result["tasks"]:
            # A program's part may be all but its isolated vertices, which is less than a slip.
            is_program = any("budget" in check for check in task["checks"])
            if (basis := task.get("credit_for")) and not (is_program and basis == "parts"):
                if basis == "slip" and (len(task.get("slips", ())) > 1 or "mends" in task):
                    basis = SEVERAL
                self._given.setdefault((task["id"], basis), []).append((task["score"] or 0, sample))
                self._full[task["id"]] = task["max_score"]

    def faults(self) -> Iterator[str]:
        for (task, basis), given in self._given.items():
            most, sample = max(given)
            least, slip = min(self._given.get((task, "slip"), [(float("inf"), "")]))
            if most >= self._full[task]:
                yield f"{sample}: partial credit gives it full marks for {task}"
            elif basis == SEVERAL:
                best, one = max(self._given.get((task, "slip"), [(float("inf"), "")]))
                if most > best:
                    yield f"{sample}: several faults earn more of {task} than the one slip of {one}"
            elif basis != "slip" and most >= least:
                yield (
                    f"{sample}: {_WORDS[basis]} earns {points(most)} of {task}, and the slip of "
                    f"{slip} only {points(least)}. Raise credit.slip."
                )
