"""Which submissions are alike in what is rare. Nothing here touches a score or a report."""

from __future__ import annotations

from collections.abc import Iterable
from pathlib import Path

from harness.assignment.plan import Plan
from harness.common.errors import InputError
from harness.common.files import write_atomically
from harness.review.similarity.page import page, table
from harness.review.similarity.ranking import Ranking, rank
from harness.review.similarity.works import given_out, kit_works, read_works


def write_similarity(plan: Plan, path: Path, out: Path, also: Iterable[Path] = ()) -> Ranking:
    """Write index.html and similarity.csv for the class at `path`."""
    if (out / "gradebook.csv").exists():
        raise InputError(
            f"{out} holds a graded class, whose index.html would be lost. "
            f"Use another folder, such as {out / 'similarity'}."
        )
    folders = {folder.resolve(): folder for folder in also}
    if path.resolve() in folders:
        raise InputError(f"{path} is the class itself. --also is for other classes.")
    students, left_out = read_works(plan.assignment, path, out)
    earlier = []
    for folder in folders.values():
        works, unread = read_works(plan.assignment, folder, out, prefix=f"{folder.as_posix()}/")
        earlier += works
        left_out += unread
    ranking = rank(students, earlier, kit_works(plan.assignment), given_out(plan))
    html = page(plan.assignment.title, ranking, left_out)
    write_atomically(out / "similarity.csv", table(ranking))
    write_atomically(out / "index.html", html)
    return ranking
