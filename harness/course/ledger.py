"""What a finished run leaves in its folder, so that marks can take effect without grading again."""

from __future__ import annotations

import json
import os
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, fields, replace
from datetime import datetime
from pathlib import Path
from typing import Any

from harness.assignment.loading import load_assignment
from harness.assignment.settings import OVERRIDES, Assignment
from harness.common.errors import InputError
from harness.common.files import read_bytes, write_atomically
from harness.common.paths import INSTANCES
from harness.course.adjustments import Adjustments, adjusted
from harness.course.overrides import Tables
from harness.course.overview import Overview
from harness.intake.handins import Download, Handin, Member
from harness.lms.gradebook import Gradebook
from harness.lms.upload import write_uploads
from harness.report.pages import ClassSummary
from harness.report.saving import finished, save
from harness.results.records import Result

FORMAT = 1
FILE_NAME = "run/class.json"


def with_overrides(assignment: Assignment, out: Path) -> Assignment:
    """A built-in assignment has no folder of its own, so its overrides lie with the results."""
    return replace(assignment, overrides=out / OVERRIDES) if assignment.is_built_in else assignment


@dataclass
class Ledger:
    out: Path
    assignment: Assignment
    download: Download
    handins: dict[str, Handin]  # by folder
    export: Gradebook | None
    earlier: dict[str, str]  # the scores of the run before

    def write(self) -> None:
        assignment, export = self.assignment, self.export
        place = str(assignment.path.resolve())
        with suppress(ValueError):  # on another drive
            place = os.path.relpath(place, self.out.resolve())
        if export is not None:
            write_atomically(self.out / "run/export" / export.name, read_bytes(export.path))
        data = {
            "format": FORMAT,
            "assignment": assignment.path.name if assignment.is_built_in else place,
            "built_in": assignment.is_built_in,
            "tasks": list(assignment.worth),
            "download": [self.download.source, self.download.unplaced, self.download.superseded],
            "handins": {folder: _as_data(one) for folder, one in self.handins.items()},
            "export": export and [export.name, export.column],
            "earlier": self.earlier,
        }
        write_atomically(self.out / FILE_NAME, json.dumps(data, default=str))

    @classmethod
    def read(cls, out: Path, assignment_file: Path | None = None) -> Ledger:
        again = "Run cspgrade grade with it as --out, to the end."
        try:
            data = json.loads((out / FILE_NAME).read_bytes())
        except (OSError, ValueError):
            raise InputError(f"{out} holds no graded class. {again}") from None
        if data["format"] != FORMAT:
            raise InputError(f"{out} was graded by a newer cspgrade. Upgrade cspgrade.")
        path = assignment_file or (INSTANCES if data["built_in"] else out) / data["assignment"]
        if not path.is_file():
            raise InputError(f"The assignment is no longer at {path}. Name it with --assignment.")
        assignment = load_assignment(path if data["built_in"] else path.resolve())
        assignment = with_overrides(assignment.only(tuple(data["tasks"])), out)
        handins = {folder: _from_data(one) for folder, one in data["handins"].items()}
        source, *notes = data["download"]
        export = data["export"] and Gradebook(
            out / "run/export" / data["export"][0], data["export"][1]
        )
        download = Download(source, list(handins.values()), *notes)
        return cls(out, assignment, download, handins, export, data["earlier"])

    def folder(self, name: str) -> Path:
        return self.out / "students" / name

    def result(self, folder: str) -> Result:
        path = self.folder(folder) / "result.json"
        try:
            result: Result = json.loads(read_bytes(path))
        except ValueError:
            raise InputError(f"{path} is damaged. Run cspgrade grade again.") from None
        return result

    def results(self) -> Iterator[tuple[str, Result]]:
        return ((folder, self.result(folder)) for folder in self.handins)

    def under(self, adjustments: Adjustments, folder: str, result: Result) -> Result:
        """The result with these marks; the same object, if it has them already."""
        stored, terms = result.get("terms", {}), adjustments.terms(self.handins[folder])
        terms |= {"papers": stored.get("papers", []), "seen": stored.get("seen", {})}
        return result if terms == stored else adjusted(result, terms)

    def bring_up_to_date(self, tables: Tables | None = None) -> ClassSummary:
        """Apply the overrides as they are now to the reports, gradebooks and hand-back files."""
        adjustments = Adjustments(self.assignment, self.download.handins, tables)
        overview = Overview(self.assignment, self.out, self.earlier)
        for folder, stored in self.results():
            result = self.under(adjustments, folder, stored)
            if result is not stored or not (self.folder(folder) / "report.html").is_file():
                save(finished(result), self.folder(folder))
            overview.count(result, folder, self.handins[folder])
        overview.finish(self.download, adjustments)
        write_uploads(overview.summary, self.download.source, self.export, self.out)
        overview.write()
        return overview.summary


def _as_data(handin: Handin) -> dict[str, Any]:
    return {one.name: getattr(handin, one.name) for one in fields(handin) if one.name != "entries"}


def _from_data(data: dict[str, Any]) -> Handin:
    data |= {key: datetime.fromisoformat(data[key]) for key in ("time", "due") if data[key]}
    data["members"] = tuple(Member(tuple(ids), name) for ids, name in data["members"])
    data["aliases"] = tuple(data["aliases"])
    return Handin(**data)
