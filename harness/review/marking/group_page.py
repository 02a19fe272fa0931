"""The page of a group: its example, and each different function in it."""

from __future__ import annotations

from typing import Any, NamedTuple

from flask import redirect, request, url_for

from harness.common.errors import InputError
from harness.common.text import as_code
from harness.course.papers import texts_in
from harness.results.records import Notice, TaskResult
from harness.results.result import first_lost, leading_notice
from harness.review.marking.desk import Desk, is_exception
from harness.review.marking.groups import Group, Student
from harness.review.marking.view import View

PAGE = 20  # different functions at a time
FORMS = 5  # students of one function who have a form here; each has one on their own page
AROUND = 6  # lines on each side of an error in loading


class Fold(NamedTuple):
    """Students whose function is the same."""

    students: list[Student]
    with_form: list[Student]
    task: TaskResult
    notice: Notice | None  # why the function could not be run
    excerpt: tuple[str, int] | None  # the lines around that, and the number of the first


def group_page(desk: Desk, key: str) -> Any:
    view, error = View(desk), None
    group, number = view.group(key), max(1, request.args.get("page", 1, int))
    groups = [one for one in desk.groups.values() if not one.is_manual]
    if group.is_manual:
        return redirect(url_for(".next_paper", key=key), 303)
    place = next(place for place, one in enumerate(groups) if one.key == key)
    student = _named(view, group)
    if request.method == "POST" and not (
        error := view.attempt(lambda: view.save_mark(group, student))
    ):
        if request.form.get("do") != "next":
            anchor = student and f"s-{view.handle(student.folder)}"
            shown = student and view.handle(student.folder)
            return redirect(
                url_for(".group", key=key, page=number, show=shown, _anchor=anchor), 303
            )
        left = [one.key for one in groups[place + 1 :] if not _is_marked(view, one)]
        free = desk.claims.take(view.seat, left)
        return redirect(url_for(".group", key=free) if free else url_for(".index"), 303)
    desk.claims.take(view.seat, [key])
    alike: dict[str, list[Student]] = {}
    for one in group.members:
        alike.setdefault(one.code, []).append(one)
    folds = sorted(alike.values(), key=lambda fold: -len(fold))
    if student:  # a regrade may have moved them to another page
        number = 1 + next(n for n, fold in enumerate(folds) if student in fold) // PAGE
    count = -(-len(folds) // PAGE)
    number = min(number, count)
    shown_folds = folds[(number - 1) * PAGE : number * PAGE]
    example = _task(desk, group, group.example[1])
    return view.page(
        "group",
        error,
        group=group,
        example=example and first_lost(example),
        holder=desk.claims.holder(view.seat, key),
        exceptions=sum(is_exception(view.marks.of(one, group.task)) for one in group.members),
        folds=[_fold(view, group, fold, student) for fold in shown_folds],
        functions=len(folds),
        number=number,
        count=count,
        before=place > 0 and url_for(".group", key=groups[place - 1].key),
        after=place + 1 < len(groups) and url_for(".group", key=groups[place + 1].key),
    )


def _named(view: View, group: Group) -> Student | None:
    name = request.form.get("student") if request.method == "POST" else request.args.get("show")
    folder = name and view.desk.people.folder(name)
    student = next((one for one in group.members if one.folder == folder), None)
    if student is None and name is not None and request.method == "POST":
        raise InputError("That student is no longer in this group. Mark them on their own page.")
    return student


def _is_marked(view: View, group: Group) -> bool:
    return all(view.marks.in_force(one, group.task) for one in group.members)


def _task(desk: Desk, group: Group, folder: str) -> TaskResult | None:
    return next((t for t in desk.ledger.result(folder)["tasks"] if t["id"] == group.task), None)


def _fold(view: View, group: Group, students: list[Student], asked: Student | None) -> Fold:
    folder = students[0].folder
    result = view.desk.ledger.result(folder)
    if (task := next((t for t in result["tasks"] if t["id"] == group.task), None)) is None:
        raise InputError("The class is being graded. Reload this page when that has ended.")
    own = [one for one in students if is_exception(view.marks.of(one, group.task))]
    with_form = dict.fromkeys([*students[:FORMS], *own[:FORMS], *{asked} & {*students}])
    lost, excerpt = first_lost(task), None
    is_unrun = "code" not in task or (lost and lost.get("in_notice"))
    notice = (
        leading_notice(result) if is_unrun and lost and lost["status"] != "not_attempted" else None
    )
    if notice and "line" in notice and "cell" not in notice:
        text = (texts_in(view.desk.ledger.folder(folder)) or {}).get(notice["file"])
        first = max(1, notice["line"] - AROUND)
        lines = (text or "").split("\n")[first - 1 : notice["line"] + AROUND]
        excerpt = ("\n".join(map(as_code, lines)), first) if text else None
    return Fold(students, list(filter(None, with_form)), task, notice, excerpt)
