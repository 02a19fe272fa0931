"""Canvas."""

from __future__ import annotations

import io
import json
import re
import zipfile
from collections.abc import Iterator
from pathlib import Path, PurePosixPath

from harness.intake.file_names import plain_name
from harness.intake.handins import Handin
from harness.lms.sheet import Sheet, Students
from harness.lms.system import Claim, Matches, System, inner, without_thousands
from harness.lms.tables import key_of
from harness.report.plain_text import report_text

# A report goes back under one of the student's own file names. The first of these is the best.
_ENDINGS = (".py", ".txt", ".ipynb", ".zip")
_ANONYMOUS = "it is anonymous. Download again once the names are revealed"


class Canvas(System):
    name = "Canvas"
    vagueness = 2
    pattern = re.compile(
        r"(?:(?P<early>LATE_)?anon_(?P<anon_late>LATE_)?(?P<anon>\d{5}|\d*[A-Za-z][A-Za-z0-9]*)|"
        # A group's name may end in a small number of its own.
        r"(?P<name>.*?(?:_\d\d?(?=_(?:LATE_)?\d{4,}_\d{6,}_))?)_(?P<late>(?i:LATE)_)?(?P<id>\d+))"
        r"_(?P<attachment>\d+)_(?P<file>.+)"
    )
    import_grades = "in Canvas, open Grades and choose Import"
    import_feedback = "in Canvas, open the assignment and choose Re-Upload Submissions"

    def pieces(self, matches: Matches) -> Iterator[Handin]:
        for entry, match in sorted(matches, key=lambda pair: _rank(pair[1])):
            late = bool(match["late"] or match["anon_late"] or match["early"])
            student, name = match["id"] or match["anon"], match["name"] or ""
            # Canvas takes the first two numbers for the ids, so the name must not be one.
            label = re.sub(r"^(?=\d*$)", "student", key_of(name)) if match["id"] else "anon"
            ending = PurePosixPath(match["file"]).suffix.lower()
            yield Handin(
                student,
                name,
                inner(entry, match),
                marked_late=late,
                unmatchable="" if match["id"] else _ANONYMOUS,
                return_as=f"{label}_{student}_{match['attachment']}_report{ending}",
            )

    def owns(self, sheet: Sheet) -> bool:
        is_named = "student" in sheet.keys or re.search(r"\(\d+\)$", sheet.heading) is not None
        return "id" in sheet.keys and (
            is_named or sheet.keys[:3] == ["lastname", "firstname", "id"]
        )

    def name_columns(self, sheet: Sheet) -> list[int]:
        return sheet.name_columns() or list(range(sheet.keys.index("id")))

    def number(self, sheet: Sheet, row: int) -> str:
        return sheet.table.value(row, sheet.keys.index("id"))

    def maximum(self, sheet: Sheet, students: Students) -> str:
        table, taken = sheet.table, {one.row for one in students}
        rows = [row for row in sheet.body if row not in taken]
        possible = [r for r in rows if "pointspossible" in map(key_of, table.values(r))]
        possible = possible or [r for r in rows if table.value(r, sheet.column)[:1].isdigit()]
        return without_thousands(table.value(possible[0], sheet.column)) if possible else ""

    def obstacle(self, owner: System, students: Students, path: Path) -> str:
        return self.for_own_gradebook(owner, path)

    def claims(self, handins: list[Handin], sheet: Sheet, students: Students) -> list[Claim]:
        return [Claim(students.with_number(one.id)) for one in handins]

    def feedback(self, name: str, folder: Path) -> bytes:
        """Canvas shows it under the name of the student's own file, so it must be of that kind."""
        lines = report_text(json.loads((folder / "result.json").read_bytes())).split("\n")
        # The first two lines are the grader's own, so that none can pass for a coding line.
        text = "".join(f"# {line}".rstrip() + "\n" for line in ("Your report", "", *lines))
        if name.endswith(".ipynb"):
            cell = {"cell_type": "raw", "metadata": {}, "source": text}
            notebook = {"cells": [cell], "metadata": {}, "nbformat": 4, "nbformat_minor": 4}
            return json.dumps(notebook).encode()
        if name.endswith(".zip"):
            data = io.BytesIO()
            with zipfile.ZipFile(data, "w") as archive:
                archive.write(folder / "report.html", "report.html")
                archive.writestr("report.txt", text)
            return data.getvalue()
        return text.encode()


def _rank(match: re.Match[str]) -> tuple[int, bool]:
    ending = PurePosixPath(match["file"]).suffix.lower()
    return (*_ENDINGS, ending).index(ending), plain_name(match["file"]).lower() != "solver.py"


LMS = Canvas()
