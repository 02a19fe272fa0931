"""A submission as its assignment sees it: the student's files, apart from the course's."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path, PurePosixPath

from harness.assignment.settings import Assignment
from harness.common.files import decode_python
from harness.common.text import listing
from harness.intake.archives import Entry
from harness.intake.sources import read_entries, read_path
from harness.intake.starter import Starter
from harness.intake.submission import Source, Submission


def submission_at(path: Path, assignment: Assignment) -> Submission:
    """In a learner's own folder, the course's files may also lie one level up."""

    def read(wanted: tuple[str, ...], starter: Starter) -> Submission:
        submission = read_path(path, wanted, functions=assignment.functions, starter=starter)
        above = (path if path.is_dir() else path.parent).resolve().parent
        for name in (name for name in assignment.trusted if submission.sources[name].missing):
            if near := [*above.glob(name), *above.glob(f"src/{name}")]:
                submission.sources[name] = read_path(near[0], (name,)).sources[name]
        return submission

    return _sorted_out(read, assignment)


def submission_of(student: str, entries: list[Entry], assignment: Assignment) -> Submission:
    def read(wanted: tuple[str, ...], starter: Starter) -> Submission:
        functions = assignment.functions
        return read_entries(student, entries, wanted, functions=functions, starter=starter)

    return _sorted_out(read, assignment)


def _sorted_out(
    read: Callable[[tuple[str, ...], Starter], Submission], course: Assignment
) -> Submission:
    starter = Starter.of(course)
    submission = read(course.files + course.trusted, starter)
    sources, given = submission.sources, dict(course.given)
    copies = {name: sources.pop(name) for name in course.trusted}
    if "csp.py" in course.given_names:  # the finder knows only the template's
        submission.notes = [note for note in submission.notes if "Your csp.py" not in note]
    # One file to hand in may import another in a way that its text does not show.
    together = {
        f: t for name in course.hand_in for f, t in sources.get(name, Source()).files.items()
    }
    for name, source in sources.items():
        if source.refusal:
            continue
        if name in starter.functions and starter.is_unchanged(name, source.files[source.file]):
            refusal = f"{source.path} is unchanged from the starter code."
            sources[name] = Source(refusal=refusal, missing=True, blank=source)
            continue
        files = {f: t for f, t in together.items() if f not in source.files} | source.files
        theirs = {f: t for f, t in files.items() if _as_given(f, course) and f != source.file}
        source.files = {file: text for file, text in files.items() if file not in theirs}
        submission.notes += [
            f"Your {file} differs from the course's. The course's was used."
            for file, text in theirs.items()
            if file in given and text.split() != decode_python(given[file]).split()
        ]
        if lacking := [file for file, copy in copies.items() if copy.refusal]:
            sources[name] = _without_given(lacking)
        else:
            source.given = {file: copy.files[copy.file] for file, copy in copies.items()}
    return replace(submission, notes=list(dict.fromkeys(submission.notes)))


def _as_given(file: str, assignment: Assignment) -> bool:
    names = assignment.given_names
    return file in names or (file.startswith("../") and PurePosixPath(file).name in names)


def _without_given(names: list[str]) -> Source:
    """They are the course's, so that is no reason for a zero."""
    return Source(
        refusal=f"The course's own {listing(names)} is not beside the submission, or cannot be "
        "told from another file of that name.",
        unreadable=True,
        hint=f"Put {listing(names)} from the course's starter code beside your own files.",
        remedy="Make the course with `cspgrade init --starter DIR`, so that it has its own copy.",
    )
