import re
from datetime import datetime, timedelta, timezone
from pathlib import Path

import pytest

from harness.common.errors import InputError
from harness.course.adjustments import adjusted
from harness.course.lateness import LatePolicy
from harness.report.pages import student_page
from harness.report.plain_text import report_text
from tests.course.test_class_run import gradebook
from tests.support import REFERENCE, cspgrade, grade, write, wrong

POLICY = {"deadline": "2026-10-31 23:59:59", "timezone": "America/New_York", "percent_per_day": 10}
ASSIGNMENT = """
[late]
deadline = 2026-10-02 23:59:59
timezone = "Europe/Paris"
percent_per_day = 25
times = "times.csv"
extensions = { c = 2026-10-04 }
[tasks.revise]
"""


@pytest.mark.parametrize(
    ("time", "percent"),
    [
        (datetime(2026, 10, 31, 23, 59, 59), None),
        (datetime(2026, 11, 1, 3, 59, tzinfo=timezone.utc), None),
        (datetime(2026, 11, 1, 0, 4), None),  # within the grace
        (datetime(2026, 11, 1, 4, 6, tzinfo=timezone.utc), 10),
        (datetime(2026, 11, 1, 22, 59), 10),
        (datetime(2026, 11, 1, 23, 30), 10),  # the clocks went back, so this day has 25 hours
        (datetime(2026, 11, 2, 0, 0), 20),
        (datetime(2027, 1, 1), 100),
    ],
)
def test_each_started_day_counts(time, percent):
    penalty = LatePolicy(POLICY | {"grace_minutes": 5}, Path("a.toml")).penalty(["x"], time)
    assert (penalty and penalty[0]) == percent


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"timezone": "America/NewYork"}, "Did you mean America/New_York"),
        ({"deadline": "friday"}, "late.deadline"),
        (
            {"times": "times.csv"},
            "line 2: '10/02/2026 21:14' is not a date and time: the day could",
        ),
    ],
)
def test_a_bad_policy_is_explained(tmp_path, change, words):
    write(tmp_path, {"times.csv": "id,submitted\na,10/02/2026 21:14"})
    with pytest.raises(InputError, match=words):
        LatePolicy(POLICY | change, tmp_path / "a.toml")


@pytest.mark.parametrize(("amount", "lead"), [(0, []), (1, ["+1"]), (-0.5, ["-0.5"])])
def test_an_adjustment_leads_with_its_amount_if_it_has_one(amount, lead):
    change = {"kind": "override", "points": amount, "text": "For a reason."}
    result = grade(REFERENCE, "is_complete") | {"adjustments": [change]}
    for shown in (report_text(result), student_page(result)):
        assert re.findall(r"([-+.\d]+) points\. (?:</strong>)?For a reason", shown) == lead
        assert "For a reason." in shown


def test_penalties_and_overrides_survive_a_regrade_and_changes_are_listed(tmp_path):
    times = "id;submitted\na;2026-10-02 22:30Z\nc;2026-10-04 12:00\n"
    files = {f"in/{name}.py": REFERENCE for name in "abc"} | {
        "in/d.py": wrong("revise/first_clash")
    }
    write(tmp_path, files | {"assignment.toml": ASSIGNMENT, "times.csv": times})
    first = cspgrade("grade", "in", "--out", "out", cwd=tmp_path)
    assert gradebook(tmp_path / "out") == {"a": "6", "b": "8", "c": "8", "d": "0"}
    assert "b: the download has no time" in first.stdout

    entry = "[[override]]\nid = '{}'\n{}\nreason = 'Nearly <right>.'\n"
    entries = [("d", "task = 'revise'\nscore = 5"), ("b", "add = -0.5"), ("nobody", "score = 1")]
    write(tmp_path, {"overrides.toml": "".join(entry.format(*one) for one in entries)})
    second = cspgrade("grade", "in", "--out", "out", cwd=tmp_path)
    assert "4 unchanged" in second.stdout
    assert "override for nobody" in second.stdout
    assert "d: from 0 to 5" in (tmp_path / "out/index.html").read_text()

    write(tmp_path, {"assignment.toml": "title = 'New'\n" + ASSIGNMENT})
    assert "unchanged" not in cspgrade("grade", "in", "--out", "out", cwd=tmp_path).stdout
    assert gradebook(tmp_path / "out") == {"a": "6", "b": "7.5", "c": "8", "d": "5"}
    assert "Nearly &lt;right&gt;." in (tmp_path / "out/students/d/report.html").read_text()
    assert "1 started day late" in (tmp_path / "out/students/a/report.html").read_text()


def test_files_whose_encoding_had_to_be_guessed_are_named(tmp_path):
    guessed = {
        "times.csv": "id,submitted\nŁukasz,2026-10-02 21:14\n",
        "overrides.toml": "[[override]]\nid = 'a'\nadd = 1\nreason = 'Łukasz'\n",
    }
    write(tmp_path, {name: text.encode("cp1250") for name, text in guessed.items()})
    write(tmp_path, {"assignment.toml": ASSIGNMENT, "in/a.py": REFERENCE})
    warnings = cspgrade("grade", "in", "--out", "out", cwd=tmp_path).stderr
    assert all(f"{name} is not UTF-8" in warnings for name in guessed)
    assert "assignment.toml is not UTF-8" not in warnings


@pytest.mark.parametrize(("day", "percent"), [(30, None), (31, None), (32, 10)])
@pytest.mark.parametrize("due", [None, datetime(2026, 10, 25)])
def test_an_extension_never_makes_the_deadline_earlier(day, percent, due):
    policy = LatePolicy(POLICY | {"extensions": {"x": "2026-10-20"}}, Path("a.toml"))
    penalty = policy.penalty(["x"], datetime(2026, 9, 30, 12) + timedelta(day), due)
    assert (penalty and penalty[0], policy.overtaken()) == (percent, ["x"])


def test_a_short_day_still_has_its_24_hours():
    policy = LatePolicy(POLICY | {"deadline": "2026-03-07 23:59:00"}, Path("a.toml"))
    assert policy.penalty(["x"], datetime(2026, 3, 9, 0, 30))[0] == 10


@pytest.mark.parametrize(
    ("override", "score"),
    [({"add": 1}, None), ({"score": 5}, 5), ({"task": "b", "score": 5}, 7)],
)
def test_a_score_set_by_hand_stands_where_the_grader_gave_none(override, score):
    result = {"tasks": [{"id": "a", "score": 2}, {"id": "b", "score": None}]}
    assert (
        adjusted(result, {"name": "", "overrides": [override | {"reason": "."}]})["score"] == score
    )
