"""Two markers at two servers, an editor, regrades and kills, against a model of the marks."""

import json
import multiprocessing
import re
from pathlib import Path
from random import Random

import pytest

from harness.course.freshness import WARNING
from tests.review.markers import Marker, hand_in, regrade, rows, tables

STEPS = 40


class Killed(BaseException):
    pass


class Walk:
    def __init__(self, course, seed, monkeypatch):
        self.course, self.rng, self.monkeypatch = course, Random(seed), monkeypatch
        self.markers = {name: Marker(course, name) for name in ("ann", "ben")}
        self.is_wrong = {"bo": True, "cy": True, "di": False}
        self.marks = {}  # by student and task: the score, its words, and whether it is a group's
        self.undos = {name: [] for name in self.markers}
        self.path, self.count = course / "overrides.toml", 0

    def pick(self):
        return self.markers[self.rng.choice(["ann", "ben"])]

    def a_save(self, marker):
        """What to send, and what it would change."""
        self.count += 1
        score, words = self.rng.randint(0, 8), f"Remark {self.count}."
        student = self.rng.choice(sorted(self.is_wrong))
        way = self.rng.choice(["paper", "own", "group"])
        if way == "group" and self.is_wrong[student]:
            path, wanted = marker.group(student), {}
            slots = [(one, "revise") for one, wrong in self.is_wrong.items() if wrong]
            slots = [slot for slot in slots if self.marks.get(slot, (0, 0, True))[2]]
            change = dict.fromkeys(slots, (score, words, True))
        else:
            task = "lab" if way == "paper" else "revise"
            path = marker.paper(f"of/{student}") if way == "paper" else f"student/{student}"
            wanted, change = {"task": task}, {(student, task): (score, words, False)}
        return path, marker.form(path, **wanted) | {"score": score, "comment": words}, change

    def send(self, marker, path, form, change):
        reply = marker.post(path, **form)
        if reply.status_code == 303:
            self.undos[marker.name].append({s: (self.marks.get(s), m) for s, m in change.items()})
            self.marks |= change
        else:
            assert form["comment"] in reply.text
        return reply.status_code == 303

    def save(self):
        path, form, change = self.a_save(marker := self.pick())
        assert self.send(marker, path, form, change) == bool(change)

    def save_from_two_open_pages(self):
        saves = [(marker, *self.a_save(marker)) for marker in self.markers.values()]
        first, second = (self.send(*save) for save in saves)
        assert not (first and second and saves[0][3].keys() & saves[1][3].keys())

    def undo(self):
        marker = self.pick()
        assert bool(marker.undo()) == bool(self.undos[marker.name])
        for slot, (before, after) in (self.undos[marker.name] or [{}]).pop().items():
            if self.marks.get(slot) == after:
                self.marks[slot] = before
        self.marks = {slot: mark for slot, mark in self.marks.items() if mark}

    def edit(self):
        if self.marks:
            slot = self.rng.choice(sorted(self.marks))
            old = self.marks[slot][1]
            self.path.write_text(self.path.read_text().replace(old, f"Edited: {old}") + "# Mine\n")
            self.marks = {
                slot: (score, words.replace(old, f"Edited: {old}"), group)
                for slot, (score, words, group) in self.marks.items()
            }
            self.pick().desk.follow()

    def save_an_old_buffer(self):
        if self.path.exists():
            buffer = self.path.read_text()
            self.save()
            self.path.write_text(buffer)
            marker = self.pick()
            marker.post("lost", version=marker.desk.marks().version, do="restore")

    def regrade(self):
        student = "bo" if "al" in self.is_wrong else "al"
        self.is_wrong[student] = not self.is_wrong.get(student, False)
        path, form, change = self.a_paper(marker := self.pick())
        hand_in(self.course, student, "first_clash" if self.is_wrong[student] else "right")
        regrade(self.course)
        assert self.send(marker, path, form, change)

    def a_paper(self, marker):
        self.count += 1
        path, words = marker.paper("of/cy"), f"Remark {self.count}."
        form = marker.form(path) | {"score": 9, "comment": words}
        return marker.paper(1), form, {("cy", "lab"): (9, words, False)}

    def kill(self):
        """At some file of a save, or of the writing that follows it."""
        path, form, change = self.a_save(marker := self.pick())
        left, replace = [self.rng.randint(0, 9)], Path.replace

        def dying(draft, target):
            left[0] -= 1
            if left[0] < 0:
                raise Killed
            return replace(draft, target)

        with self.monkeypatch.context() as patch:
            patch.setattr(Path, "replace", dying)
            try:
                self.send(marker, path, form, change)
                marker.desk.follow()
            except Killed:
                pass
        self.require_no_silent_lag()
        again = self.markers[marker.name] = Marker(self.course, marker.name)
        self.undos[marker.name] = []
        again.post("lost", version=again.desk.marks().version, do="keep")

    def expected(self, student):
        wrong, mark = self.is_wrong[student], self.marks.get((student, "revise"))
        revise = mark[0] if mark and (wrong or not mark[2]) else 0 if wrong else 8
        lab = self.marks.get((student, "lab"), [None])[0]
        return revise, lab, None if lab is None else revise + lab

    def require_no_silent_lag(self):
        out = self.course / "out"
        if (out / WARNING).exists():
            return
        book, upload = rows(self.course), rows(self.course, "upload/export.csv", "Username")
        for student in self.is_wrong:
            values = self.expected(student)
            cells = ["" if value is None else str(value) for value in values]
            assert [book[student][column] for column in ("revise", "lab", "score")] == cells
            assert upload[student]["CSP"] == cells[2]
            folder = out / "students" / student
            assert json.loads((folder / "result.json").read_text())["score"] == values[2]
            report = (folder / "report.html").read_text()
            assert re.search(rf'"number">{values[0]} of 8 points<', report)
            assert self.marks.get((student, "lab"), [0, ""])[1] in report

    def require_every_save(self):
        assert self.marks == {
            (one["id"], one["task"]): (one["score"], one["reason"], one.get("group", False))
            for one in tables(self.course)
        }


@pytest.mark.parametrize("seed", [1])
def test_every_acknowledged_save_stays_and_every_output_agrees(small, seed, monkeypatch):
    walk = Walk(small, seed, monkeypatch)
    moves = [walk.save, walk.save_from_two_open_pages, walk.undo, walk.undo, walk.edit]
    moves += [walk.save_an_old_buffer, walk.kill]
    for step in range(STEPS):
        (walk.regrade if step % 20 == 10 else walk.rng.choice(moves))()
        walk.require_every_save()
        if step % 5 == 4:
            walk.pick().desk.follow()
            assert not (small / "out" / WARNING).exists()
        walk.require_no_silent_lag()


def comment_on_lines(marker, student):
    for line in range(1, 16):
        place = {"file": "solver.py", "line": line}
        marker.desk.comment(student, place, "", "Hm.", marker.desk.file.seat)


@pytest.mark.skipif("fork" not in multiprocessing.get_all_start_methods(), reason="needs fork")
@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_two_processes_that_save_at_once_lose_nothing(small):
    fork, marker = multiprocessing.get_context("fork"), Marker(small)
    both = [fork.Process(target=comment_on_lines, args=(marker, one)) for one in ("bo", "cy")]
    for act in ("start", "join"):
        for process in both:
            getattr(process, act)()
    assert len(tables(small, "comment")) == 30
