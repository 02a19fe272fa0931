"""Tasks that a person marks. No check runs; their score is a mark in overrides.toml."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from harness.assignment.rubric import lines_of
from harness.common.errors import InputError
from harness.common.text import points

KEYS = ("files",)  # that only a manual task has


@dataclass(frozen=True)
class ManualTask:
    id: str
    cents: int
    files: tuple[str, ...] = ()  # patterns of the names of what is to be read
    rubric: tuple[str, ...] = ()

    @classmethod
    def of(cls, task_id: str, cents: int, data: dict[str, Any]) -> ManualTask:
        for key in data.keys() - {"points", "manual", "visibility", "rubric", *KEYS}:
            raise InputError(f"tasks.{task_id}.{key} is not a key of a manual task.")
        files, lines = data.get("files", ["*.pdf"]), lines_of(data.get("rubric", []))
        return cls(
            task_id, cents, tuple([files] if isinstance(files, str) else files), tuple(lines)
        )

    def to_data(self) -> dict[str, Any]:
        lists = {"files": list(self.files), "rubric": list(self.rubric)}
        return {"points": self.cents / 100, "manual": True, **lists}

    def notice(self) -> str:
        worth = points(self.cents / 100)
        return f"{self.id} ({worth} points) is graded by hand, and is not in this score."
