"""The review server, without a browser."""

import csv
import json
import re
import zipfile

import pytest
from hypothesis import given
from hypothesis import strategies as st

from harness.common.toml_files import tomllib
from harness.review.marking import documents
from harness.review.marking.desk import Desk, comment_of
from harness.review.marking.overrides_text import OverridesText
from harness.review.marking.server import application
from harness.sandbox.worker import Setup
from tests.review.conftest import GRADE, download
from tests.support import cspgrade, write

HOME = "http://localhost:8123/secret/"
TYPED = """# My notes, with [[override]] in them.
format = 1

[[override]]  # after office hours
id = 2
task = "revise"
score = 7   # generous
reason = '''Two lines,
[[override]]'''
# The end.
"""


class Tab:
    def __init__(self, course):
        self.course, self.desk = course, Desk(course / "out")
        self.client = application(self.desk, "secret").test_client()
        lab, largest = list(self.desk.groups)[:2]
        self.group, self.paper = f"group/{largest}", f"paper/{lab}/"

    def get(self, path="", **options):
        return self.client.get(HOME + path, **options)

    def stamp(self, path, student=None):
        after = rf'">\s*<input type="hidden" name="student" value="{student}"' if student else ""
        return re.search(rf'name="stamp" value="(\w+){after}', self.get(path).text)[1]

    def mark(self, path, score, comment="Close.", stamp=None, **form):
        stamp = stamp or self.stamp(path, form.get("student"))
        form |= {"stamp": stamp, "score": score, "comment": comment}
        return self.client.post(HOME + path, data=form)

    def undo(self):
        return self.client.post(HOME + "undo", data={"version": self.desk.marks().version})

    def scores(self):
        self.desk.follow()
        with open(self.course / "out/gradebook.csv", encoding="utf-8-sig") as file:
            return [row["score"] for row in csv.DictReader(file)]

    def marked(self):
        entries = tomllib.loads((self.course / "overrides.toml").read_text()).get("override", [])
        return {str(entry["id"]): entry.get("score") for entry in entries}


@pytest.fixture
def tab(course):
    return Tab(course)


def test_groups_come_largest_first_and_what_is_pending_is_said_once(tab):
    page = tab.get().text
    assert [len(group.members) for group in tab.desk.groups.values()] == [4, 2, 1]
    assert page.index("4 of 4 left") < page.index(tab.group)
    assert "no score yet" not in page and "Run cspgrade review" not in page


def test_a_total_is_pending_until_it_is_marked_and_then_every_file_follows(tab, course):
    assert tab.scores() == [""] * 4
    (course / "in.zip").unlink()
    tab.mark(tab.group, "4,5")
    tab.mark(tab.paper + "0", "10", "Good plots.")
    assert tab.scores() == ["14.5", "", "", ""]
    assert "A,1,14.5\nB,2,\n" in (course / "out/upload/export.csv").read_text()
    with zipfile.ZipFile(course / "out/upload/feedback.zip") as feedback:
        (report,) = (feedback.read(name).decode() for name in feedback.namelist())
    assert "Good plots." in report and "Close." in report


def test_an_exception_outlasts_the_groups_mark_and_what_was_typed_stays(tab, course):
    write(course, {"overrides.toml": TYPED})
    tab.mark(tab.group, "3")
    assert tab.marked() == {"2": 7, "1": 3}
    assert (course / "overrides.toml").read_text().startswith(TYPED)
    tab.mark(tab.group, "6", student="2")
    assert tab.marked() == {"2": 6, "1": 3}
    tab.mark(tab.group, "", student="2", do="remove")
    assert tab.marked() == {"2": 3, "1": 3}
    tab.mark(tab.group, "", do="remove")
    text = (course / "overrides.toml").read_text()
    assert tab.marked() == {}
    assert all(note in text for note in ("My notes", "office hours", "generous", "The end."))
    for _ in range(4):
        tab.undo()
    assert (course / "overrides.toml").read_text() == TYPED


def test_editing_a_comment_changes_it_everywhere(tab, course):
    tab.mark(tab.group, "")
    tab.client.post(HOME + "comments", data={"old": "Close.", "new": "Nearly."})
    tab.desk.follow()
    for student in "12":
        result = json.loads((course / f"out/students/{student}/result.json").read_text())
        assert [(a["points"], a["text"]) for a in result["adjustments"]] == [
            (0, "On revise: Nearly.")
        ]


def test_a_stale_tab_overwrites_nothing_and_keeps_what_was_typed(tab):
    stamp, other = tab.stamp(tab.group), tab.stamp(tab.paper + "3")
    tab.mark(tab.group, "3")
    refused = tab.mark(tab.group, "5", "My words", stamp=stamp)
    assert (refused.status_code, tab.marked()) == (409, {"1": 3, "2": 3})
    assert "My words" in refused.text
    assert tab.mark(tab.paper + "3", "0", stamp=other).status_code == 303


def test_an_editor_that_saves_over_marks_is_noticed(tab, course):
    tab.mark(tab.group, "3")
    write(course, {"overrides.toml": "format = "})
    assert "not valid TOML" in tab.get().text
    write(course, {"overrides.toml": "format = 1"})
    assert "changed elsewhere" in tab.get().text
    tab.undo()
    assert tab.marked() == {"1": 3, "2": 3}


@pytest.mark.parametrize("score", ["9", "-1", "nan", "three"])
def test_a_score_must_be_within_the_task(tab, course, score):
    assert "from 0 to 8" in tab.mark(tab.group, score).text
    assert not (course / "overrides.toml").exists()


def test_a_mark_on_resubmitted_code_is_flagged(tab, course):
    tab.mark(tab.group, "3")
    tab.mark(tab.paper + "0", "10")
    write(course, {"in.zip": download("tried_again = True")})
    assert (
        "resubmitted since. They still apply:\n  1: revise\n" in cspgrade(*GRADE, cwd=course).stdout
    )
    assert tab.get(tab.group).text.count("resubmitted since it was marked") == 1


def test_strangers_are_refused(tab):
    client = tab.client
    refused = [
        client.get("http://localhost:8123/"),
        client.get("http://localhost:8123/guess/"),
        tab.get(headers={"Host": "other.invalid:8123"}),
        client.post(HOME + "undo", headers={"Origin": "http://localhost:9"}),
        client.post(HOME + "undo", headers={"Origin": "null"}),
    ]
    assert [reply.status_code for reply in refused] == [403] * 5
    assert tab.get("report/..").status_code == tab.get("file/1/result.json").status_code == 404


def test_each_kind_of_paper_is_shown_or_explained(tab):
    said = ("Page 1. My findings", "&lt;script&gt;", "may be damaged", "Nothing was handed in")
    for number, words in enumerate(said):
        assert words in tab.get(f"{tab.paper}{number}").text


@pytest.mark.parametrize(
    ("name", "broken"),
    [
        ("harness.review.marking.documents.Setup", lambda files, memory, _: Setup(files, memory)),
        ("harness.sandbox.worker.START_SECONDS", 0),
    ],
    ids=["no library", "no worker"],
)
def test_a_failure_to_draw_is_not_blamed_on_the_paper(monkeypatch, tmp_path, name, broken):
    monkeypatch.setattr(name, broken)
    paper = write(tmp_path, {"paper": "%PDF-1.4"}) / "paper"
    assert "download it" in documents.document(paper).remark


def test_check_lists_a_manual_task_apart(course):
    ran = cspgrade("check", write(course / "mine", {"solver.py": "revise = print"}), cwd=course)
    assert "lab (12 points) is graded by hand" in ran.stdout and "/ 8\n" in ran.stdout


@given(st.text())
def test_any_comment_survives_the_file(text):
    entry = {"id": "a", "add": 0, "reason": comment_of(text)}
    written = OverridesText.of("", []).changed({}, [entry, entry])
    assert tomllib.loads(written.text)["override"] == [entry, entry]
    assert OverridesText.of(written.text, [entry, entry]) == written
