"""What is compared: submissions, the kit's source, and the code that everyone was given."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator
from pathlib import Path
from typing import NamedTuple

from harness.assignment.plan import Plan
from harness.assignment.settings import DEFAULT, Assignment
from harness.audit.samples import COURSES, PROGRAMS, with_given_files
from harness.common.errors import InputError
from harness.common.files import MAX_TEXT_BYTES, decode_python
from harness.common.paths import REFERENCE, TEMPLATE
from harness.common.text import printable
from harness.intake.archives import Contents, Refusal, file_entry, folder_entries
from harness.intake.handins import Handin
from harness.intake.notebooks import notebook_code
from harness.intake.reading import submission_of
from harness.intake.starter import blank_files
from harness.intake.stubs import functions_in
from harness.lms.intake import read_class
from harness.lms.roster import Roster, identify
from harness.publish.kit import shipped_source
from harness.report.handout import handout
from harness.report.stubs import starting_files


class Work(NamedTuple):
    id: str
    files: dict[str, str]
    name: str = ""
    partners: tuple[str, ...] = ()  # the ids of the others whose work it is


def read_works(
    assignment: Assignment,
    path: Path,
    out: Path,
    *,
    prefix: str = "",
    starters: Collection[str] = (),
    roster: Roster | None = None,
) -> tuple[list[Work], list[str]]:
    """The code that would be graded, and a line for whatever could not be compared.

    `starters` names the files whose starter code is at hand, besides the course's own.
    """
    download = read_class(path, assignment.files, skip=out.resolve(), given=assignment.given_names)
    identify(download, roster, [])
    left_out = [prefix + line for line in download.unplaced]
    reading = with_given_files(assignment)  # nothing is run, so no student's copy is needed
    known = {*starters, *(blank_files(assignment) if assignment.starter else ())}
    teams: dict[object, list[Work]] = {}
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
            work = Work(label, _written(files, assignment, known), printable(handin.name, 200))
            teams.setdefault(_team_of(handin, roster), []).append(work)
    return [_as_one(*team) for team in teams.values()], [printable(line, 800) for line in left_out]


def _team_of(handin: Handin, roster: Roster | None) -> object:
    """A download gives partners the very same entries, where copiers have only equal ones."""
    return (roster and roster.group_of(handin)) or frozenset(id(e.reader) for e in handin.entries)


def _as_one(first: Work, *partners: Work) -> Work:
    files = dict(first.files)
    for work in partners:
        files |= {f"{work.id}/{f}": t for f, t in work.files.items() if t not in files.values()}
    names = ", ".join(filter(None, (work.name for work in (first, *partners))))
    return Work(first.id, files, names, tuple(work.id for work in partners))


def _written(files: dict[str, str], assignment: Assignment, known: set[str]) -> dict[str, str]:
    """Where the course's starter is not at hand, its functions are those that no task uses."""
    if assignment.form in (DEFAULT, PROGRAMS):
        return files
    unknown = set(assignment.hand_in) - known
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
    folder = plan.assignment.starter
    starter = [text for _, text in _code_in(folder)] if folder else []
    return [*starting_files(plan).values(), *starter, *given, ours, *examples]


def starter_code(path: Path) -> list[tuple[str, str]]:
    """The name and text of each Python file or notebook that is the path, or lies in it."""
    if not path.exists():
        raise InputError(f"--starter: there is no file or folder {path}.")
    if not (found := list(_code_in(path))):
        raise InputError(f"--starter: {path} holds no Python file or notebook.")
    return found


def _code_in(path: Path) -> Iterator[tuple[str, str]]:
    whole = path.resolve()
    own = folder_entries(whole) if whole.is_dir() else [file_entry(whole, path.name)]
    contents = Contents.of(list(own))
    code = [e for e in contents.entries if e.path.suffix in (".py", ".ipynb") and not e.is_link]
    try:
        if contents.obstacles and not code:
            raise contents.obstacles[0]
        for entry in code:
            text = decode_python(entry.read(MAX_TEXT_BYTES))
            yield entry.path.name, text if entry.path.suffix == ".py" else notebook_code(text)
    except (Refusal, ValueError) as cause:
        raise InputError(printable(f"The starter code in {path} cannot be read: {cause}")) from None
