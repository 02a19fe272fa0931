"""The routes, and the small pages. Each change is one POST, which leads on to a page."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable
from functools import partial
from pathlib import PurePosixPath
from typing import Any

from flask import Blueprint, abort, g, redirect, request, send_file, url_for

from harness.assignment.rubric import Item, counts_down
from harness.common.errors import InputError
from harness.course import papers
from harness.course.overview import PENDING, said_once
from harness.report import pages as reports
from harness.report.rendering import render
from harness.review.marking.desk import Desk, cause
from harness.review.marking.group_page import group_page
from harness.review.marking.paper_page import (
    next_paper,
    numbered_paper,
    paper_page,
    papers_in,
    shown_name,
)
from harness.review.marking.student_page import student_page, students_page
from harness.review.marking.typed import comment_of, number_of
from harness.review.marking.view import View


def pages(desk: Desk) -> Blueprint:
    blueprint, both = Blueprint("review", __name__), ["GET", "POST"]
    routes: list[tuple[str, str, Callable[..., Any], list[str]]] = [
        ("/", "index", _index, ["GET"]),
        ("/group/<key>", "group", group_page, both),
        ("/paper/<key>/<int:number>", "paper", numbered_paper, both),
        ("/paper/<key>/of/<name>", "paper_of", paper_page, both),
        ("/paper/<key>/next", "next_paper", next_paper, ["GET"]),
        ("/students", "students", students_page, ["GET"]),
        ("/student/<name>", "student", student_page, both),
        ("/rubric/<task>", "rubric", _rubric, both),
        ("/comments", "comments", _comments, both),
        ("/undo", "undo", _undo, ["POST"]),
        ("/lost", "lost", _lost, ["POST"]),
        ("/names", "names", _names, ["POST"]),
        ("/report/<folder>", "report", _report, ["GET"]),
        ("/file/<folder>/<kept>", "file", _file, ["GET"]),
    ]
    for rule, name, function, methods in routes:
        blueprint.add_url_rule(rule, name, partial(function, desk), methods=methods)
    blueprint.before_request(partial(_take_a_seat, desk))
    blueprint.register_error_handler(InputError, _stuck)
    blueprint.register_error_handler(OSError, _stuck)
    blueprint.register_error_handler(500, _stuck)
    return blueprint


def _take_a_seat(desk: Desk) -> None:
    g.setdefault("seat", desk.file.seat)


def _index(desk: Desk) -> Any:
    view, by_hand, groups = View(desk), [], []
    for group in desk.groups.values():
        if group.is_manual:
            by_hand.append((group, papers_in(view, group)))
        else:
            done = sum(bool(view.marks.in_force(one, group.task)) for one in group.members)
            groups.append((group, done))
    attention = {why: lines for why, lines in said_once(desk.attention).items() if why != PENDING}
    return view.page("index", by_hand=by_hand, groups=groups, attention=attention)


def _rubric(desk: Desk, task: str) -> Any:
    view, error, form = View(desk), None, request.form
    if task not in desk.ledger.assignment.worth:
        abort(404)

    def change() -> None:
        words = " ".join(comment_of(form["text"]).split()) if form["text"].strip() else ""
        new = None if form.get("do") == "remove" else Item("", number_of(form["points"]), words)
        old = None
        if name := form.get("id"):
            shown = next((one for one in view.rubric(task) if one.id == name), None)
            is_same = shown and form.get("stamp") == ascii(shown)
            old = shown if is_same else Item(name, 0, "")
        desk.set_item(task, old, new, view.seat)

    if request.method == "POST" and not (error := view.attempt(change)):
        return redirect(request.full_path, 303)
    marks = (one for one in view.marks.tables["override"] if one.get("task") == task)
    return view.page(
        "rubric",
        error,
        task=task,
        items=[(item, ascii(item)) for item in view.rubric(task)],
        given={item.id: item for item in desk.ledger.assignment.rubrics.get(task, ())},
        uses=Counter(name for mark in marks for name in mark.get("items", ())),
        is_manual=any(one.id == task for one in desk.ledger.assignment.manual),
        from_full=counts_down(view.rubric(task)),
        back=_within(request.args.get("back", "")),
    )


def _comments(desk: Desk) -> Any:
    view, error, form = View(desk), None, request.form
    if request.method == "POST":
        old = form["old"].replace("\r\n", "\n")
        if not (error := view.attempt(lambda: desk.reword(old, form["new"], view.seat))):
            return redirect(request.full_path.rstrip("?"), 303)
    start = max(0, request.args.get("from", 0, int))
    return view.page("comments", error, start=start)


def _undo(desk: Desk) -> Any:
    desk.undo(request.form["version"], g.seat)
    return _back()


def _lost(desk: Desk) -> Any:
    with desk.changing():
        restore = request.form.get("do") == "restore"
        desk.file.settle_lost(request.form["version"], g.seat, restore=restore)
    return _back()


def _names(desk: Desk) -> Any:
    g.seat.hides_names = request.form.get("do") == "hide"
    return _back()


def _within(address: str) -> str:
    return address if address.startswith(home := url_for(".index")) else home


def _back() -> Any:
    return redirect(_within(request.form.get("back", "")), 303)


def _report(desk: Desk, folder: str) -> Any:
    view = View(desk)
    folder = desk.people.folder(folder) or abort(404)
    result = desk.result(folder)
    if view.seat.hides_names:
        result = result | {"id": view.label(folder), "name": ""}
    # Student text is escaped, so each of these tags is the report's own.
    return reports.student_page(result).replace("<script>", f'<script nonce="{g.nonce}">')


def _file(desk: Desk, folder: str, kept: str) -> Any:
    """As a download only."""
    view, ledger = View(desk), desk.ledger
    folder = desk.people.folder(folder) or abort(404)
    own = ledger.result(folder).get("terms", {})
    names = {one: name for paper in own.get("papers", []) for name, one in paper["files"]}
    if kept not in names:
        abort(404)
    name = re.sub(r"[^\w.-]", "_", PurePosixPath(shown_name(view, names[kept], 1)).name)
    path = (ledger.folder(folder) / papers.FOLDER / kept).resolve()
    return send_file(path, "application/octet-stream", as_attachment=True, download_name=name)


def _stuck(error: Exception) -> Any:
    """Whatever went wrong, what was typed comes back."""
    is_known = isinstance(error, InputError | OSError)
    words = cause(error) if is_known else "This is a bug in cspgrade. The terminal has its trace."
    keys = ("score", "item", "points", "text", "comment", "new")
    typed = [value for key in keys for value in request.form.getlist(key) if value]
    values = {"error": words, "typed": typed, "home": url_for("review.index")}
    return render("review/stuck.html", nonce=g.nonce, **values), 409 if is_known else 500
