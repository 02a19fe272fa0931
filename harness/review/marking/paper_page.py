"""The page of one paper, and finding each marker the next."""

from __future__ import annotations

from pathlib import PurePosixPath
from typing import Any

from flask import abort, redirect, request, url_for

from harness.assignment.rubric import is_item
from harness.course import papers
from harness.course.marked_scores import gives_a_score
from harness.review.marking.desk import Desk
from harness.review.marking.documents import document
from harness.review.marking.groups import Group
from harness.review.marking.view import View


def papers_in(view: View, group: Group) -> dict[str, bool]:
    """Each submission once, under its first partner's folder, and whether it is marked."""
    marked: dict[str, bool] = {}
    for one in group.members:
        first = view.desk.people.partners(one.folder)[0]
        marked[first] = marked.get(first, True) and gives_a_score(view.marks.of(one, group.task))
    return marked


def next_paper(desk: Desk, key: str) -> Any:
    view = View(desk)
    return _onward(view, _manual(view, key), None)


def numbered_paper(desk: Desk, key: str, number: int) -> Any:
    """Its form names the student, so that a save does not depend on the number."""
    members = _manual(View(desk), key).members
    name = request.form.get("student") or (members[number].folder if members[number:] else "")
    return paper_page(desk, key, name or abort(404))


def paper_page(desk: Desk, key: str, name: str) -> Any:
    view, error = View(desk), None
    group, folder = _manual(view, key), view.folder(name)
    student, first = desk.place(folder, group.task)[1], desk.people.partners(folder)[0]
    if request.method == "POST" and not (
        error := view.attempt(lambda: view.save_mark(group, student))
    ):
        if request.form.get("do") == "next":
            return _onward(view, group, first)
        return redirect(_address(view, group, folder), 303)
    desk.claims.take(view.seat, [f"{key}/{first}"])
    marked, ledger = papers_in(view, group), desk.ledger
    order = [None, *marked, None]
    before, _, after = order[order.index(first) - 1 : order.index(first) + 2]
    own = ledger.result(folder).get("terms", {}).get("papers", [])
    files = [one for paper in own if paper["task"] == group.task for one in paper["files"]]
    lines = (line for t in ledger.assignment.manual if t.id == group.task for line in t.rubric)
    kept_in = ledger.folder(folder) / papers.FOLDER
    return view.page(
        "paper",
        error,
        group=group,
        student=student,
        holder=desk.claims.holder(view.seat, f"{key}/{first}"),
        advice=[line for line in lines if not is_item(line)],
        files=[
            (shown_name(view, name, n) if kept else name, kept, kept and document(kept_in / kept))
            for n, (name, kept) in enumerate(files, start=1)
        ],
        left=sum(not done for done in marked.values()),
        count=len(marked),
        before=before and _address(view, group, before),
        after=after and _address(view, group, after),
    )


def shown_name(view: View, name: str, number: int) -> str:
    """Students put their names into those of their files."""
    is_hidden = view.seat.hides_names and name not in view.desk.ledger.assignment.files
    return f"file-{number}{PurePosixPath(name).suffix}" if is_hidden else name


def _manual(view: View, key: str) -> Group:
    return group if (group := view.group(key)).is_manual else abort(404)


def _address(view: View, group: Group, folder: str) -> str:
    return url_for(".paper_of", key=group.key, name=view.handle(folder))


def _onward(view: View, group: Group, last: str | None) -> Any:
    """To the next paper without a mark that nobody else has open."""
    marked = papers_in(view, group)
    order, start = list(marked), list(marked).index(last) + 1 if last else 0
    left = {f"{group.key}/{one}": one for one in order[start:] + order[:start] if not marked[one]}
    if free := view.desk.claims.take(view.seat, list(left)):
        return redirect(_address(view, group, left[free]), 303)
    rest = "The papers that are left are open with other markers." if left else "All are marked."
    view.seat.news = f"{view.seat.news} {rest}"
    return redirect(url_for(".index"), 303)
