"""The page of one student: all that they handed in, every form, and who gave which mark when."""

from __future__ import annotations

from typing import Any, NamedTuple

from flask import abort, redirect, request, url_for

from harness.common.errors import InputError
from harness.common.text import as_code, printable
from harness.course.overrides import Entry
from harness.course.papers import texts_in
from harness.intake.handins import Member
from harness.report.by_hand import as_marked
from harness.review.marking.desk import Desk
from harness.review.marking.groups import Group, Student
from harness.review.marking.history import Event
from harness.review.marking.paper_page import shown_name
from harness.review.marking.view import View

LISTED = 200  # students at a time
MAX_LINES = 5000  # of one file


class File(NamedTuple):
    name: str
    shown_as: str
    lines: list[str] | None  # None if it is no text
    length: int


def students_page(desk: Desk) -> Any:
    view, query = View(desk), request.args.get("q", "")
    found = desk.people.matching(query)
    if query.strip() and len(found) == 1:
        return redirect(view.link(found[0]), 303)
    found.sort(key=lambda folder: view.label(folder).casefold())
    start = max(0, request.args.get("from", 0, int))
    shown, more = found[start : start + LISTED], start + LISTED if found[start + LISTED :] else 0
    return view.page("students", query=query, found=len(found), shown=shown, more=more)


def student_page(desk: Desk, name: str) -> Any:
    view, error = View(desk), None
    folder = desk.people.folder(name) or (view.folder(name) if request.form else abort(404))
    texts = texts_in(desk.ledger.folder(folder))
    files = [_file(view, n, *one) for n, one in enumerate((texts or {}).items(), start=1)]
    members = desk.adjustments().members(desk.ledger.handins[folder])
    if request.method == "POST":
        if "line" in request.form:
            error = view.attempt(lambda: _comment(view, folder, files))
            anchor = f"line-{request.form.get('file')}-{request.form['line'].strip()}"
        else:
            error = view.attempt(lambda: _mark(view, folder, members))
            anchor = f"task-{request.form.get('task') or request.form.get('member') or 'total'}"
        if error is None:
            return redirect(url_for(".student", name=view.handle(folder), _anchor=anchor), 303)
    result, ids = desk.result(folder), desk.ids(folder)
    order = [None, *desk.ledger.handins, None]
    before, _, after = order[order.index(folder) - 1 : order.index(folder) + 2]
    inline, apart = _comments(view, ids, files)
    return view.page(
        "student",
        error,
        folder=folder,
        result=result,
        tasks=[
            (task, final["score"], view.form(*desk.place(folder, task["id"])))
            for task, final in zip(result["tasks"], as_marked(result)["tasks"])
        ],
        total=view.form(*desk.place(folder, "")),
        members=[
            (one, view.form(*_alone(desk, folder, one), f"member-{number}"))
            for number, one in enumerate(members, start=1)
        ],
        partners=[one for one in desk.people.partners(folder) if one != folder],
        files=files,
        were_kept=texts is not None,
        inline=inline,
        apart=apart,
        history=_history(view, {*ids, *(own for one in members for own in one.ids)}),
        before=before and view.link(before),
        after=after and view.link(after),
    )


def _file(view: View, number: int, name: str, text: str | None) -> File:
    lines = None if text is None else text.removesuffix("\n").split("\n")
    shown = lines and [printable(line.expandtabs(4), 2000) for line in lines[:MAX_LINES]]
    return File(name, shown_name(view, name, number), shown, len(lines or ()))


def _alone(desk: Desk, folder: str, member: Member) -> tuple[Group, Student]:
    group, team = desk.place(folder, "")
    return group, team._replace(ids=member.ids)


def _mark(view: View, folder: str, members: list[Member]) -> None:
    if not (name := request.form.get("member")):
        return view.save_mark(*view.desk.place(folder, request.form.get("task", "")))
    named = {f"member-{number}": one for number, one in enumerate(members, start=1)}
    if name not in named:
        raise InputError("That member is no longer in this team.")
    return view.save_mark(*_alone(view.desk, folder, named[name]))


def _comment(view: View, folder: str, files: list[File]) -> None:
    form, seen = request.form, view.desk.place(folder, "")[1].seen
    number, old = form.get("line", 0, int), form.get("old", "").replace("\r\n", "\n")
    file = next((one for one in files if one.shown_as == form["file"]), None)
    line: Entry = {"file": file.name if file else form["file"], "line": number}
    if not old:
        if form.get("stamp") != seen:
            raise InputError("This was handed in anew, so check the line, and save again.")
        if not (file and file.lines and 1 <= number <= len(file.lines)):
            raise InputError(f"Give the number of a line of {form['file']}.")
        line |= {"quote": as_code(file.lines[number - 1]).replace("\xa0", " "), "seen": seen}
    new = "" if form.get("do") == "remove" else form["comment"]
    view.desk.comment(folder, line, old, new, view.seat)


def _comments(
    view: View, ids: tuple[str, ...], files: list[File]
) -> tuple[dict[tuple[str, int], list[Entry]], list[Entry]]:
    """Those on lines that are still as they were, by file and line; and the others."""
    inline: dict[tuple[str, int], list[Entry]] = {}
    apart, texts = [], {file.name: file.lines or [] for file in files}
    for one in (one for one in view.marks.tables["comment"] if one["id"] in ids):
        line = texts.get(one["file"], [])[one["line"] - 1 : one["line"]]
        if line and one.get("quote") in (None, as_code(line[0]).replace("\xa0", " ")):
            inline.setdefault((one["file"], one["line"]), []).append(one)
        else:
            apart.append(one)
    return inline, apart


def _history(view: View, ids: set[str]) -> list[Event]:
    """The latest first, with the changes to the rubric items that their marks use."""
    with view.desk.lock:
        events = view.desk.file.history.events
        own = [
            e for slot, some in events.items() if slot[0] != "item" and slot[1] in ids for e in some
        ]
        marks = (one for one in view.marks.tables["override"] if one["id"] in ids)
        items = {("item", name, one["task"]) for one in marks for name in one.get("items", ())}
        own += [event for slot in items for event in events.get(slot, ())]
    return sorted(own, key=lambda event: -event.number)
