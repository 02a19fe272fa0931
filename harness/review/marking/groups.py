"""Students by task, and by what went wrong."""

from __future__ import annotations

import hashlib
import keyword
import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from harness.common.text import listing
from harness.results.records import Result, TaskResult
from harness.results.result import first_lost


class Student(NamedTuple):
    """What is kept in memory of one student's task. The rest is read when it is shown."""

    folder: str
    ids: tuple[str, ...]  # by which an override may name them; their own first
    seen: str  # a digest of the work as it is now


@dataclass
class Group:
    key: str
    task: str
    max_score: float
    title: str
    basis: str  # what its members have in common
    members: list[Student] = field(default_factory=list)
    example: tuple[int, str] = (10**9, "")  # the smallest one's size, and whose it is
    is_manual: bool = False


def grouped(results: Iterable[tuple[str, tuple[str, ...], Result]]) -> dict[str, Group]:
    """The largest first. A manual task is one group of everybody."""
    groups: dict[tuple[str, str, str], Group] = {}
    for folder, ids, result in results:
        seen = result.get("terms", {}).get("seen", {})
        for task in result["tasks"]:
            if not (keys := [(task["id"], *mark) for mark in _marks(task)]):
                continue
            group = next((groups[key] for key in keys if key in groups), None) or _new(
                task, keys[0]
            )
            groups |= {key: group for key in keys if key not in groups}
            group.members.append(Student(folder, ids, seen.get(task["id"], seen.get("", ""))))
            example = (lost := first_lost(task)) and lost.get("example")
            group.example = min(group.example, (len(example["code"]) if example else 10**8, folder))
    return {
        g.key: g for g in sorted(groups.values(), key=lambda g: (-len(g.members), g.task, g.key))
    }


def _marks(task: TaskResult) -> list[tuple[str, str]]:
    """What would put another student into the same group."""
    if task.get("manual"):
        return [("marked by hand", "")]
    if (lost := first_lost(task)) is None:
        return []
    if names := sorted({check["mistake"] for check in task["checks"] if check["mistake"]}):
        return [("the same mistake", " ".join(names))]
    if "behavior" not in task:
        return [("the same outcome", repr([_title(task), lost["status"]]))]
    slip = [("the same slip", _shape(edit))] if (edit := task.get("slip", {}).get("edit")) else []
    return [*slip, ("the same behavior", task["behavior"])]


def _shape(edit: str) -> str:
    """The changed lines, whatever the student has called their variables."""
    names: dict[str, str] = {}

    def plain(found: re.Match[str]) -> str:
        word = found[0]
        return word if keyword.iskeyword(word) else names.setdefault(word, f"v{len(names)}")

    changed = (re.sub("#.*", "", line) for line in edit.split("\n") if line[:1] in ("+", "-"))
    return re.sub(r"\s", "", re.sub(r"(?<![.\w])[^\W\d]\w*\b(?!\()", plain, "".join(changed)))


def _title(task: TaskResult) -> str:
    if (lost := first_lost(task)) is None:
        return "Marked by hand"
    if titles := [check["mistake_title"] for check in task["checks"] if check["mistake"]]:
        return "; ".join(dict.fromkeys(titles))
    if "budget" in lost and "fix_first" in task:
        return f"Lost time or answers through {listing(task['fix_first'])}"
    if lost["status"] == "not_attempted":
        return "Not attempted"
    if "behavior" in task or "budget" in lost:
        return lost.get("headline", lost["message"])
    if lost.get("pending"):
        return "Pending: a damaged file, or two that differ"
    return "The grader failed" if lost["status"] == "grader_error" else "Could not be run"


def _new(task: TaskResult, key: tuple[str, str, str]) -> Group:
    name = hashlib.sha256(ascii(key).encode()).hexdigest()[:10]
    manual = bool(task.get("manual"))
    return Group(name, task["id"], task["max_score"], _title(task), key[1], is_manual=manual)
