"""The pages, as plain forms. Each change is one POST, which leads on to a page."""

from __future__ import annotations

import re
from pathlib import PurePosixPath
from typing import Any

from flask import Blueprint, abort, g, redirect, request, send_file, url_for

from harness.common.errors import InputError
from harness.course import papers
from harness.report.rendering import render
from harness.results.records import TaskResult
from harness.results.result import first_lost
from harness.review.marking.desk import Desk, group_mark, is_exception, mark_of
from harness.review.marking.documents import document
from harness.review.marking.groups import Group, Student
from harness.review.marking.marks import OUTSIDE, Conflict

PAGE = 20  # members of a group at a time
OFFERED = 50  # comments to reuse


def pages(desk: Desk) -> Blueprint:
    blueprint, own = Blueprint("review", __name__), _Pages(desk)
    both = ["GET", "POST"]
    blueprint.add_url_rule("/", view_func=own.index)
    blueprint.add_url_rule("/group/<key>", view_func=own.group, methods=both)
    blueprint.add_url_rule("/paper/<key>/<int:number>", view_func=own.paper, methods=both)
    blueprint.add_url_rule("/comments", view_func=own.comments, methods=both)
    blueprint.add_url_rule("/undo", view_func=own.undo, methods=["POST"])
    blueprint.add_url_rule("/report/<folder>", view_func=own.report)
    blueprint.add_url_rule("/file/<folder>/<kept>", view_func=own.file)
    blueprint.register_error_handler(InputError, own.stuck)
    return blueprint


class _Pages:
    def __init__(self, desk: Desk) -> None:
        self._desk = desk

    def index(self) -> Any:
        marks, rows = self._desk.marks(), []
        for group in self._desk.groups.values():
            entries = [marks.of(member, group.task) for member in group.members]
            done = ["score" in entry if group.is_manual else bool(entry) for entry in entries]
            rows.append((group, sum(done), done.index(False) if False in done else 0))
        return self._page("index", rows=rows, attention=self._desk.attention)

    def group(self, key: str) -> Any:
        group, error = self._group(key), None
        keys = [one.key for one in self._desk.groups.values() if not one.is_manual]
        before, _, after = [None, *keys, None][keys.index(key) : keys.index(key) + 3]
        number = max(1, request.args.get("page", 1, int))
        if request.method == "POST":
            folder = request.form.get("student")
            student = next((one for one in group.members if one.folder == folder), None)
            if folder is not None and student is None:
                abort(409, "That student is no longer in this group.")
            if (error := self._mark(group, student)) is None:
                anchor = student and f"s{group.members.index(student)}"
                here = url_for(".group", key=key, page=number, _anchor=anchor)
                onward = url_for(".group", key=after) if after else url_for(".index")
                return redirect(onward if request.form.get("do") == "next" else here, 303)
        marks, start = self._desk.marks(), (number - 1) * PAGE
        shown = enumerate(group.members[start : start + PAGE], start)
        return self._page(
            "group",
            error,
            group=group,
            example=first_lost(self._task(group, group.example[1])),
            mark=group_mark(group, marks) or {},
            exceptions=sum(is_exception(marks.of(one, group.task)) for one in group.members),
            members=[(place, one, self._task(group, one.folder)) for place, one in shown],
            number=number,
            count=-(-len(group.members) // PAGE),
            before=before and url_for(".group", key=before),
            after=after and url_for(".group", key=after),
        )

    def paper(self, key: str, number: int) -> Any:
        group, error = self._group(key), None
        if not group.is_manual or number >= len(group.members):
            abort(404)
        student = group.members[number]
        if request.method == "POST" and (error := self._mark(group, student)) is None:
            left = self._unmarked(group)
            place = next((one for one in left if one > number), left[0] if left else None)
            place = place if request.form.get("do") == "next" else number
            is_done = place is None
            return redirect(
                url_for(".index") if is_done else url_for(".paper", key=key, number=place), 303
            )
        ledger = self._desk.ledger
        own = ledger.result(student.folder).get("terms", {}).get("papers", [])
        folder = ledger.folder(student.folder) / papers.FOLDER
        files = [one for paper in own if paper["task"] == group.task for one in paper["files"]]
        return self._page(
            "paper",
            error,
            group=group,
            student=student,
            rubric=next(task.rubric for task in ledger.assignment.manual if task.id == group.task),
            files=[(name, kept, kept and document(folder / kept)) for name, kept in files],
            left=len(self._unmarked(group)),
            before=number > 0 and url_for(".paper", key=key, number=number - 1),
            after=number + 1 < len(group.members) and url_for(".paper", key=key, number=number + 1),
        )

    def comments(self) -> Any:
        try:
            if request.method == "POST":
                self._desk.reword(request.form["old"].replace("\r\n", "\n"), request.form["new"])
                return redirect(url_for(".comments"), 303)
        except InputError as error:
            return self._page("comments", error)
        return self._page("comments")

    def undo(self) -> Any:
        self._desk.undo(request.form["version"])
        back, home = request.form.get("back", ""), url_for(".index")
        return redirect(back if back.startswith(home) else home, 303)

    def report(self, folder: str) -> Any:
        if folder not in self._desk.ledger.handins:
            abort(404)
        self._desk.follow()
        return send_file((self._desk.ledger.folder(folder) / "report.html").resolve())

    def file(self, folder: str, kept: str) -> Any:
        """As a download only."""
        ledger = self._desk.ledger
        own = ledger.result(folder).get("terms", {}) if folder in ledger.handins else abort(404)
        names = {one: name for paper in own.get("papers", []) for name, one in paper["files"]}
        if kept not in names:
            abort(404)
        name = re.sub(r"[^\w.-]", "_", PurePosixPath(names[kept]).name)
        path = (ledger.folder(folder) / papers.FOLDER / kept).resolve()
        return send_file(path, "application/octet-stream", as_attachment=True, download_name=name)

    def stuck(self, error: InputError) -> Any:
        typed = [request.form.get(key) for key in ("score", "comment", "new")]
        values = {
            "error": error,
            "typed": list(filter(None, typed)),
            "home": url_for("review.index"),
        }
        return render("review/stuck.html", nonce=g.nonce, **values), 409

    def _group(self, key: str) -> Group:
        self._desk.marks()
        if key not in self._desk.groups:
            raise InputError("There is no such group any more. The class has been graded again.")
        return self._desk.groups[key]

    def _task(self, group: Group, folder: str) -> TaskResult:
        return next(t for t in self._desk.ledger.result(folder)["tasks"] if t["id"] == group.task)

    def _unmarked(self, group: Group) -> list[int]:
        marks = self._desk.marks()
        return [
            n for n, one in enumerate(group.members) if "score" not in marks.of(one, group.task)
        ]

    def _mark(self, group: Group, student: Student | None) -> InputError | None:
        form = request.form
        try:
            removes = form.get("do") == "remove"
            mark = None if removes else mark_of(group, form["score"], form["comment"])
            self._desk.mark(group, student, form["stamp"], mark)
        except InputError as error:
            return error
        return None

    def _page(self, name: str, error: InputError | None = None, **values: Any) -> Any:
        desk, marks = self._desk, self._desk.marks()
        text = render(
            f"review/{name}.html",
            desk=desk,
            marks=marks,
            offered=[comment for comment, _ in marks.comments[:OFFERED]],
            changed_outside=desk.file.last_change == OUTSIDE,
            error=error,
            typed=request.form if error else {},
            here=request.full_path,
            url_for=url_for,
            nonce=g.nonce,
            **values,
        )
        return text, 409 if isinstance(error, Conflict) else 400 if error else 200
