"""What is compared: submissions, the kit's source, and the code that everyone was given."""

from __future__ import annotations

import re
from pathlib import Path
from typing import NamedTuple

from harness.assignment.plan import Plan
from harness.assignment.settings import DEFAULT, Assignment
from harness.audit.samples import COURSES, PROGRAMS, with_given_files
from harness.common.files import decode_python
from harness.common.paths import REFERENCE, TEMPLATE
from harness.common.text import printable
from harness.intake.reading import submission_of
from harness.intake.starter import blank_files
from harness.intake.stubs import functions_in
from harness.lms.intake import read_class
from harness.publish.kit import shipped_source
from harness.report.handout import handout
from harness.report.stubs import starting_files


class Work(NamedTuple):
    id: str
    files: dict[str, str]
    name: str = ""


def read_works(
    assignment: Assignment, path: Path, out: Path, *, prefix: str = ""
) -> tuple[list[Work], list[str]]:
    """The code that would be graded, and a line for whatever could not be compared."""
    download = read_class(path, assignment.files, skip=out.resolve(), given=assignment.given_names)
    works, left_out = [], [prefix + line for line in download.unplaced]
    reading = with_given_files(assignment)  # nothing is run, so no student's copy is needed
    for handin in download.handins:
        submission = submission_of(handin.id, handin.entries, reading)
        sources, label = submission.sources.values(), printable(prefix) + submission.id
        files = {name: text for source in sources for name, text in source.files.items()}
        lacking = [
            s
            for s in sources
            if s.refusal and not (s.missing and files and len(assignment.hand_in) > 1)
        ]
        left_out += [f"{label}: {source.refusal}" for source in lacking]
        if files:
            files = _written(files, assignment)
            works.append(Work(label, files, printable(handin.name, 200)))
    return works, [printable(line, 800) for line in left_out]


def _written(files: dict[str, str], assignment: Assignment) -> dict[str, str]:
    """Where the course's starter is not at hand, its functions are those that no task uses."""
    if assignment.form in (DEFAULT, PROGRAMS):
        return files
    unknown = set(assignment.hand_in) - (
        blank_files(assignment).keys() if assignment.starter else set()
    )
    lines = {file: text.split("\n") for file, text in files.items()}
    unused = [(file, one) for file in unknown & files.keys() for one in functions_in(files[file])]
    used = {task.name for one in assignment.functions for task in assignment.placed(one)}
    while reached := [(file, one) for file, one in unused if _is_among(one.name, used)]:
        unused = [one for one in unused if one not in reached]
        used |= set(re.findall(r"\.?\w+", " ".join(line for _, f in reached for line in f.body)))
    for file, function in unused:
        lines[file][function.lines.start : function.lines.stop] = [""] * len(function.lines)
    return {file: "\n".join(own) for file, own in lines.items()}


def _is_among(name: str, used: set[str]) -> bool:
    return name in used or f".{name.rpartition('.')[2]}" in used or name.partition(".")[0] in used


def kit_works(assignment: Assignment) -> list[Work]:
    return [Work(f"kit/{name}", {name: text}) for name, text in shipped_source(assignment).items()]


def textbook() -> list[str]:
    """Right solvers in many styles, which students have not seen."""
    paths = [*REFERENCE.glob("*.py"), *REFERENCE.glob("samples/right/*.py")]
    paths += [*COURSES.glob("*/solution/*.py"), *COURSES.glob("*/samples/right/*.py")]
    return [path.read_text(encoding="utf-8") for path in paths]


def given_out(plan: Plan) -> list[str]:
    """The code that students are meant to use."""
    examples = re.findall(r"(?ms)^```\w*\n(.*?)^```", handout(plan))
    given = [decode_python(data) for name, data in plan.assignment.given if name.endswith(".py")]
    ours = (TEMPLATE / "csp.py").read_text(encoding="utf-8")
    return [*starting_files(plan).values(), *given, ours, *examples]
