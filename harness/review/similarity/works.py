"""What is compared: submissions, the kit's source, and the code that everyone was given."""

from __future__ import annotations

import re
from pathlib import Path
from typing import NamedTuple

from harness.assignment.plan import Plan
from harness.assignment.settings import Assignment
from harness.common.paths import REFERENCE, TEMPLATE
from harness.common.text import printable
from harness.intake.submission import read_entries
from harness.lms.intake import read_class
from harness.publish.kit import shipped_source
from harness.report.handout import handout, template


class Work(NamedTuple):
    id: str
    files: dict[str, str]
    name: str = ""


def read_works(
    assignment: Assignment, path: Path, out: Path, *, prefix: str = ""
) -> tuple[list[Work], list[str]]:
    """The code that would be graded, and a line for whatever could not be compared."""
    download = read_class(path, assignment.files, skip=out.resolve())
    works, left_out = [], [prefix + line for line in download.unplaced]
    for handin in download.handins:
        submission = read_entries(
            handin.id, handin.entries, assignment.files, functions=assignment.functions
        )
        sources, label = submission.sources.values(), printable(prefix) + submission.id
        left_out += [f"{label}: {source.refusal}" for source in sources if source.refusal]
        if files := {name: text for source in sources for name, text in source.files.items()}:
            works.append(Work(label, files, printable(handin.name, 200)))
    return works, [printable(line, 800) for line in left_out]


def kit_works(assignment: Assignment) -> list[Work]:
    return [Work(f"kit/{name}", {name: text}) for name, text in shipped_source(assignment).items()]


def textbook() -> list[str]:
    """Right solvers in many styles, which students have not seen."""
    paths = [*REFERENCE.glob("*.py"), *REFERENCE.glob("samples/right/*.py")]
    return [path.read_text(encoding="utf-8") for path in paths]


def given_out(plan: Plan) -> list[str]:
    """The code that students are meant to use."""
    examples = re.findall(r"(?ms)^```\w*\n(.*?)^```", handout(plan))
    return [template(plan), (TEMPLATE / "csp.py").read_text(encoding="utf-8"), *examples]
