"""Which submissions are alike in what is rare. Nothing here touches a score or a report."""

from __future__ import annotations

from collections.abc import Iterable
from functools import partial
from pathlib import Path

from harness.assignment.plan import Plan
from harness.common.errors import InputError
from harness.common.files import write_atomically
from harness.lms.roster import Roster
from harness.review.similarity.mistakes import Mistakes, read_mistakes
from harness.review.similarity.page import page, table
from harness.review.similarity.ranking import Ranking, rank
from harness.review.similarity.works import given_out, kit_works, read_works, starter_code


def write_similarity(
    plan: Plan,
    path: Path,
    out: Path,
    also: Iterable[Path] = (),
    *,
    starters: Iterable[Path] = (),
    graded: Path | None = None,
    roster: Roster | None = None,
) -> Ranking:
    """Write index.html and similarity.csv for the class at `path`.

    Its results are taken from `graded`, or else from the graded class that `out` lies in.
    """
    if (out / "gradebook.csv").exists():
        raise InputError(
            f"{out} holds a graded class, whose index.html would be lost. "
            f"Use another folder, such as {out / 'similarity'}."
        )
    folders = {folder.resolve(): folder for folder in also}
    if path.resolve() in folders:
        raise InputError(f"{path} is the class itself. --also is for other classes.")
    code = [file for starter in starters for file in starter_code(starter)]
    read = partial(read_works, plan.assignment, out=out, starters={name for name, _ in code})
    students, left_out = read(path, roster=roster)
    earlier = []
    for folder in folders.values():
        works, unread = read(folder, prefix=f"{folder.as_posix()}/")
        earlier += works
        left_out += unread
    mistakes, above = Mistakes({}), out.resolve().parent
    if graded or any(above.glob("students/*/result.json")):
        mistakes, unread = read_mistakes(graded or above, students)
        left_out += unread
    if graded and students and not mistakes.graded:
        raise InputError(f"{graded} holds no result for any of the students in {path}.")
    given = [*given_out(plan), *(text for _, text in code)]
    ranking = rank(students, earlier, kit_works(plan.assignment), given, mistakes.repeated())
    ranking.suspected = mistakes.suspected(ranking)
    html = page(plan.assignment.title, ranking, left_out, mistakes)
    write_atomically(out / "similarity.csv", table(ranking))
    write_atomically(out / "index.html", html)
    return ranking
