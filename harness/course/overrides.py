"""Reading overrides.toml: marks, comments on lines, and rubric items."""

from __future__ import annotations

import math
from collections.abc import Iterable
from typing import Any

from harness.assignment.loading import parse_command
from harness.assignment.rubric import Item
from harness.assignment.settings import Assignment
from harness.checks.task import Kind
from harness.common.errors import InputError, did_you_mean
from harness.common.files import read_text
from harness.common.toml_files import parse_toml

Entry = dict[str, Any]
Tables = dict[str, list[Entry]]  # by kind
Rubrics = dict[str, dict[str, Item]]  # by task and id
KINDS = ("override", "comment", "item")


def kind_of(entry: Entry) -> str:
    return "comment" if "line" in entry else "item" if "points" in entry else "override"


def read_tables(assignment: Assignment) -> Tables:
    path = assignment.overrides_path
    return parse_tables(read_text(path) if path.is_file() else "", assignment)


def parse_tables(text: str, assignment: Assignment) -> Tables:
    """Each table is checked by itself. `rubrics_in` checks how they fit together."""
    path = assignment.overrides_path
    data = parse_toml(text, path, "overrides") if text else {}
    tables = {kind: data.get(kind, []) for kind in KINDS}
    for kind, entries in tables.items():
        for number, entry in enumerate(entries, start=1):
            place, entry["id"] = f"{path}: {kind}[{number}]", str(entry["id"])
            for key in ("points", "of"):
                if not math.isfinite(entry.get(key, 0)):
                    raise InputError(f"{place}.{key} must be an ordinary number.")
            if kind == "override":
                _require_usable(entry, place, assignment)
    return tables


def _require_usable(entry: Entry, place: str, assignment: Assignment) -> None:
    amounts = [entry[key] for key in ("score", "add") if key in entry]
    if "reason" not in entry and "items" not in entry:
        raise InputError(f"{place}.reason is missing.")
    if "command" in entry:
        task = assignment.known.get(entry.get("task", ""))
        if amounts or "items" in entry or task is None or task.kind is not Kind.PROGRAM:
            raise InputError(
                f"{place} has a command, so it needs the task of a whole program, "
                "and neither score nor add."
            )
        parse_command(f"{place}.command", entry["command"])
    elif "items" in entry and ("score" in entry or "task" not in entry):
        raise InputError(f"{place} has items, so it needs a task, and no score. Use add.")
    elif len(amounts or entry.get("items", [])[:1]) != 1 or not all(map(math.isfinite, amounts)):
        raise InputError(f"{place} needs a number for either score or add.")


def rubrics_in(assignment: Assignment, items: Iterable[Entry], marks: Iterable[Entry]) -> Rubrics:
    """The assignment's items with those of overrides.toml. No mark may name any other."""
    rubrics = {task: {one.id: one for one in own} for task, own in assignment.rubrics.items()}
    for entry in items:
        rubric = rubrics.setdefault(entry["task"], {})
        # If the assignment's item has been given other points since, that is the later word.
        if entry["id"] not in rubric or entry.get("was") in (None, rubric[entry["id"]].points):
            rubric[entry["id"]] = Item(entry["id"], entry["points"], entry["text"])
    tasks = assignment.worth
    for mark in (one for one in marks if "items" in one and one["task"] in tasks):
        rubric = rubrics.get(mark["task"], {})
        for name in (name for name in mark["items"] if name not in rubric):
            raise InputError(
                f"{assignment.overrides_path}: the mark for {mark['id']} uses the item {name}, "
                f"which the rubric of {mark['task']} lacks.{did_you_mean(name, rubric)} "
                f'If the item was reworded, give it id = "{name}".'
            )
    return rubrics
