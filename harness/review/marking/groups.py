"""Students by task, and by what went wrong."""

from __future__ import annotations

import hashlib
import keyword
import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from harness.common.text import counted, ended, line_of, listing, printable
from harness.course.marked_scores import fault_of
from harness.results.records import Result, TaskResult
from harness.results.result import first_lost

_DETAILS = 5


class Student(NamedTuple):
    """What is kept in memory of one student's task. The rest is read when it is shown."""

    folder: str
    ids: tuple[str, ...]  # by which an override may name them; their own first
    seen: str  # a digest of the work as it is now
    fault: str = ""  # and of what is wrong with it, if anything
    graded: float | None = None
    code: str = ""  # the same for identical functions with the same score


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
    details: tuple[str, ...] = ()  # what may tell it from a group of the same title


def grouped(results: Iterable[tuple[str, tuple[str, ...], Result]]) -> dict[str, Group]:
    """The largest first. A manual task is one group of everybody."""
    groups: dict[tuple[str, str, str], Group] = {}
    for folder, ids, result in results:
        for task in result["tasks"]:
            if not (keys := [(task["id"], *mark) for mark in _marks(task)]):
                continue
            group = next((groups[key] for key in keys if key in groups), None) or _new(
                task, keys[0]
            )
            groups |= {key: group for key in keys if key not in groups}
            group.members.append(student_of(folder, ids, result, task))
            example = (lost := first_lost(task)) and lost.get("example")
            group.example = min(group.example, (len(example["code"]) if example else 10**8, folder))
    ordered = sorted(groups.values(), key=lambda g: (-len(g.members), g.task, g.key))
    by_key = {group.key: group for group in ordered}
    _tell_apart(list(by_key.values()))
    return by_key


def student_of(
    folder: str, ids: tuple[str, ...], result: Result, task: TaskResult | None
) -> Student:
    """Without a task, for the total."""
    seen = result.get("terms", {}).get("seen", {})
    work = seen.get(task["id"] if task else "", seen.get("", ""))
    if task is None or (lost := first_lost(task)) is None:
        return Student(folder, ids, work, graded=task["score"] if task else None)
    texts = [code["text"] for code in (task.get("code"), *task.get("helpers", ())) if code]
    if lost.get("in_notice") or not (texts or lost["status"] == "not_attempted"):
        texts = [work or folder]  # the fault is elsewhere in the file
    lines = [line.rstrip() for text in texts for line in text.split("\n") if line.strip()]
    code = hashlib.sha256(ascii([lines, task["score"]]).encode()).hexdigest()[:12]
    return Student(folder, ids, work, fault_of(task), task["score"], code)


def _tell_apart(groups: list[Group]) -> None:
    """Groups of one title get the first detail in which they differ, and at last a number."""
    for step in range(_DETAILS + 1):
        alike: dict[tuple[str, str], list[Group]] = {}
        for group in groups:
            alike.setdefault((group.task, group.title), []).append(group)
        for same in (same for same in alike.values() if len(same) > 1):
            numbers = [f"Kind {n} of {len(same)}" for n in range(1, len(same) + 1)]
            details = [g.details[step] for g in same] if step < _DETAILS else numbers
            for group, detail in zip(same, details):
                if detail and len(set(details)) > 1:
                    group.title = f"{ended(group.title)} {detail}"


def _details(task: TaskResult) -> tuple[str, ...]:
    if (lost := first_lost(task)) is None:
        return ("",) * _DETAILS
    code, example = task.get("code"), lost.get("example")
    line = line_of(code["text"], code["marked"]).strip() if code and code.get("marked") else ""
    said = lost["message"].removeprefix(_title(task)).strip()
    failed = sum(check["status"] != "passed" for check in task["checks"])
    details = (
        said if lost["status"] == "crashed" else "",
        line and f"At: {line}",
        said if lost["status"] != "crashed" else "",
        f"It fails {counted(failed, 'check')}.",
        f"{example['call']} gave {example['returned']}" if example and example["returned"] else "",
    )
    return tuple(printable(" ".join(detail.split()), 110) for detail in details)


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
    top, details = task["max_score"], _details(task)
    return Group(name, task["id"], top, _title(task), key[1], is_manual=manual, details=details)
