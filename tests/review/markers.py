"""A small class that is graded within the test's process, and a marker who fills in its forms."""

import csv
import html
import re
from functools import cache

from harness.assignment.loading import load_assignment
from harness.assignment.plan import make_plan
from harness.cli.grade import grade_class
from harness.common.toml_files import tomllib
from harness.course.pool import Pool
from harness.lms.gradebook import Gradebook
from harness.lms.roster import Roster
from harness.review.marking.desk import Desk
from harness.review.marking.server import application
from tests.support import REFERENCE, write, wrong

SETTINGS = """format = 1
[tasks.revise]
points = 8
rubric = [{ id = "idea", points = 3, text = "The right idea" }]
[tasks.lab]
points = 12
manual = true
files = ["*.md"]
rubric = ["8 points: the plots", "4 points: the finding", "Be kind."]
"""


@cache
def solver(kind):
    return REFERENCE if kind == "right" else wrong(f"revise/{kind}")


def hand_in(course, student, kind):
    write(course / "in" / student, {"solver.py": solver(kind), "lab.md": f"By {student}"})


def regrade(course):
    export, roster = course / "export.csv", course / "roster.csv"
    plan = make_plan(load_assignment(course / "assignment.toml"))
    options = export.exists() and Gradebook(export, "CSP"), roster.exists() and Roster(roster)
    files = (one or None for one in options)
    assert grade_class(plan, course / "in", course / "out", Pool(1), *files) == 0


def rows(course, name="gradebook.csv", key="id"):
    with open(course / "out" / name, encoding="utf-8-sig") as file:
        return {row[key]: row for row in csv.DictReader(file)}


def tables(course, kind="override"):
    path = course / "overrides.toml"
    return tomllib.loads(path.read_text()).get(kind, []) if path.exists() else []


class Marker:
    def __init__(self, course, name="ann", desk=None):
        self.name, self.desk = name, desk or Desk(course / "out")
        self.client = application(self.desk, "secret", {"secret": name}).test_client()

    def paper(self, end):
        return f"paper/{next(key for key, g in self.desk.groups.items() if g.is_manual)}/{end}"

    def group(self, student):
        self.desk.marks()
        return f"group/{self.desk.place(student, 'revise')[0].key}"

    def get(self, path=""):
        return self.client.get(f"http://localhost:8123/secret/{path}", follow_redirects=True)

    def post(self, path, **form):
        return self.client.post(f"http://localhost:8123/secret/{path}", data=form)

    def form(self, path, **wanted):
        """The hidden fields of the first form that has these."""
        for text in re.findall(r"(?s)<form method=\"post\".*?</form>", self.get(path).text):
            pairs = re.findall(r'type="hidden" name="(\w+)" value="([^"]*)"', text)
            fields = {name: html.unescape(value) for name, value in pairs}
            if "draft" in fields and wanted.items() <= fields.items():
                return fields
        raise AssertionError(f"{path} has no form for {wanted}")

    def mark(self, path, score="", comment="", item=(), do="save", **wanted):
        form = self.form(path, **wanted)
        return self.post(path, **form, score=score, comment=comment, item=list(item), do=do)

    def undo(self):
        found = re.search(r'/undo">\s*<input [^>]* value="(\w+)"', self.get().text)
        return found and self.post("undo", version=found[1])
