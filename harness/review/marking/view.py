"""What every page needs: who is looking, how students are named to them, and a mark's form."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple

from flask import g, request, url_for

from harness.assignment.rubric import Item, counts_down
from harness.common.errors import InputError
from harness.common.text import points, signed_points
from harness.course.overrides import Entry
from harness.report.rendering import render
from harness.review.marking.desk import Desk, group_entry
from harness.review.marking.groups import Group, Student
from harness.review.marking.marks import Conflict
from harness.review.marking.people import alias
from harness.review.marking.seats import Seat
from harness.review.marking.typed import mark_of

OFFERED = 50  # comments to reuse


class Form(NamedTuple):
    """For a group, or for one student."""

    group: Group
    student: Student | None
    member: str  # of a team, if the mark is theirs alone
    draft: str  # its name, under which the browser keeps what is typed
    stamp: str
    mark: Entry
    has_lapsed: bool
    partners: list[Student]
    rubric: list[Item]
    start: float | None  # what items are added to, if that is the same for all


class View:
    """Of one request."""

    def __init__(self, desk: Desk) -> None:
        self.desk, self.marks = desk, desk.marks()
        self.seat: Seat = g.seat
        self._rubrics: dict[str, list[Item]] = {}

    def handle(self, folder: str) -> str:
        """For an address or a hidden field."""
        return alias(folder) if self.seat.hides_names else folder

    def label(self, folder: str) -> str:
        if self.seat.hides_names:
            return alias(folder)
        name, own = self.desk.people.names[folder], self.desk.ids(folder)[0]
        return f"{name} ({own})" if name else own

    def link(self, folder: str, task: str | None = None) -> str:
        return url_for(".student", name=self.handle(folder), _anchor=task and f"task-{task}")

    def folder(self, name: str) -> str:
        if (folder := self.desk.people.folder(name)) is None:
            raise InputError("That student is no longer in the class.")
        return folder

    def group(self, key: str) -> Group:
        if key not in self.desk.groups:
            raise InputError("There is no such group any more. The class has been graded again.")
        return self.desk.groups[key]

    def rubric(self, task: str) -> list[Item]:
        if task not in self._rubrics:
            self._rubrics[task] = list(self.desk.rubric(task).values())
        return self._rubrics[task]

    def form(self, group: Group, student: Student | None = None, member: str = "") -> Form:
        marks, task = self.marks, group.task
        who = self.desk.with_partners(student, task) if student else group.members
        mark = marks.of(student, task) if student else group_entry(group, marks)
        graded, rubric = {one.graded for one in who}, self.rubric(task)
        start = graded.pop() if len(graded) == 1 else None
        return Form(
            group,
            student,
            member,
            f"{task}/{alias(student.folder)}/{member}" if student else group.key,
            marks.stamp(who, task),
            mark,
            bool(student and mark and not marks.in_force(student, task)),
            [one for one in who if student and one.folder != student.folder],
            rubric,
            group.max_score * counts_down(rubric) if group.is_manual else start,
        )

    def save_mark(self, group: Group, student: Student | None) -> None:
        form, mark = request.form, None
        if form.get("do") != "remove":
            items, rubric = form.getlist("item"), self.desk.rubric(group.task)
            mark = mark_of(group, form["score"], form["comment"], items, rubric)
        self.desk.mark(group, student, form["stamp"], mark, self.seat)

    def attempt(self, change: Callable[[], None]) -> InputError | None:
        """What stopped the change. The page then comes back with what was typed."""
        try:
            change()
        except InputError as error:
            return error
        finally:
            self.marks, self._rubrics = self.desk.marks(), {}
        self.seat.saved_draft = request.form.get("draft", "")
        return None

    def page(self, name: str, error: InputError | None = None, **values: Any) -> Any:
        seat, desk = self.seat, self.desk
        text = render(
            f"review/{name}.html",
            view=self,
            desk=desk,
            marks=self.marks,
            seat=seat,
            undo=desk.file.next_undo(seat),
            offered=[comment for comment, _ in self.marks.comments[:OFFERED]],
            error=error,
            typed=request.form if error else {},
            here=request.full_path,
            url_for=url_for,
            score_text=score_text,
            signed=signed_points,
            nonce=g.nonce,
            **values,
        )
        seat.news = seat.saved_draft = ""
        return text, 409 if isinstance(error, Conflict) else 400 if error else 200


def score_text(mark: Entry, top: float) -> str:
    """As it is typed, and as it counts now that the task has `top` points."""
    scale = top / mark["of"] if mark.get("of") else 1
    if "score" in mark:
        return points(mark["score"] * scale)
    return signed_points(mark["add"] * scale) if mark.get("add") else ""
