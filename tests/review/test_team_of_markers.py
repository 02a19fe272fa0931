"""What a mark does to a score, and what several markers need of the pages."""

import errno
import json
import re

import pytest

from harness.common.errors import InputError
from harness.course.freshness import WARNING
from harness.report.plain_text import report_text, short_comment
from harness.review.marking.groups import grouped
from harness.review.marking.people import alias
from tests.review.markers import SETTINGS, Marker, hand_in, regrade, rows, solver, tables
from tests.support import write


@pytest.fixture
def ann(small):
    return Marker(small)


def cells(marker, course, column):
    marker.desk.follow()
    assert not marker.desk.trouble
    return [row[column] for row in rows(course).values()]


def output(course, name):
    return (course / "out" / name).read_text()


@pytest.mark.parametrize(
    ("student", "typed", "score"),
    [("bo", "+2", "2"), ("di", "-2", "6"), ("di", "\u2212 1,5", "6.5"), ("di", "2", "2")],
)
def test_a_score_with_a_sign_is_added(ann, small, student, typed, score):
    ann.mark(f"student/{student}", typed, task="revise")
    ann.desk.follow()
    assert (rows(small)[student]["revise"], rows(small)[student]["adjustment"]) == (score, "0")


def test_what_cannot_be_added_is_refused(ann, small):
    assert "+1 would turn 8 into 9" in ann.mark("student/di", "+1", task="revise").text
    assert "no graded score to add" in ann.mark(ann.paper(0), "+2").text
    assert "Rubric items make the score" in ann.mark(ann.paper(0), "2", item=["the-plots"]).text
    assert tables(small) == []


def test_a_mark_reaches_the_task_s_row_with_its_line_breaks(ann, small):
    ann.mark(ann.group("bo"), "8", "Accepted.\r\n- one\r\n- two")
    assert "Out of date" in output(small, "index.html") and output(small, f"upload/{WARNING}")
    assert cells(ann, small, "revise") == ["8", "8", "8"]
    assert "Out of date" not in output(small, "index.html") and not list(small.rglob(WARNING))
    page, result = output(small, "students/bo/report.html"), ann.desk.result("bo")
    assert '"number">8 of 8 points' in page and "Fix this first" not in page
    assert re.search(r"revise +8 of 8 points", report_text(result))
    for text in (page, report_text(result), short_comment(result)):
        assert "Accepted.\n- one\n- two" in text


def test_a_group_s_mark_ends_with_the_mistake_and_a_paper_s_keeps_its_share(ann, small):
    ann.mark(ann.group("bo"), "5")
    ann.mark(ann.paper("of/di"), "9")
    hand_in(small, "bo", "right")
    hand_in(small, "cy", "swapped_values")
    write(small, {"assignment.toml": SETTINGS.replace("points = 12", "points = 4")})
    ann.desk.follow()
    assert rows(small)["di"]["max_score"] == "20" and "Grade again" in output(small, "index.html")
    regrade(small)
    assert (cells(ann, small, "revise"), rows(small)["di"]["score"]) == (["8", "0", "8"], "11")
    page = ann.get().text
    assert "di: lab was marked out of 12, and is now 3 of 4" in page and "no longer apply" in page
    ann.mark("student/bo", do="remove", task="revise")
    assert [one["id"] for one in tables(small)] == ["cy", "di"]


def test_a_full_disk_gives_the_page_back_with_what_was_typed(ann, small, monkeypatch):
    def full(*_, **__):
        raise OSError(errno.ENOSPC, "No space left on device")

    ann.mark(ann.paper(0), "1")
    history = ann.desk.file.history.path.read_bytes()
    monkeypatch.setattr("harness.review.marking.mark_file.write_atomically", full)
    page = ann.mark(ann.paper(1), "7", "My words").text
    assert "the disk is full" in page and ">My words</textarea>" in page
    assert (len(tables(small)), ann.desk.file.history.path.read_bytes()) == (1, history)


def test_items_make_the_score_and_every_mark_follows_their_points(ann, small):
    ann.mark(ann.group("bo"), item=["idea"])
    ann.mark(ann.paper("of/bo"), "-0.5", item=["the-plots", "the-finding"])
    ann.post("rubric/lab", points="-2", text="No units")
    ann.mark(ann.paper("of/di"), item=["the-plots", "no-units"])
    assert cells(ann, small, "score") == ["14.5", "", "14"]
    ann.post("rubric/lab", **ann.form("rubric/lab", id="the-plots"), points="6", text="Plots")
    assert cells(ann, small, "lab") == ["9.5", "", "4"]
    assert "+6: Plots\n-2: No units" in output(small, "students/di/report.html")
    edited = SETTINGS.replace("points = 3", "points = 4").replace("8 points", "7 points")
    write(small, {"assignment.toml": edited})
    assert cells(ann, small, "score") == ["14.5", "", "13"]
    refused = ann.post(
        "rubric/lab", **ann.form("rubric/lab", id="no-units"), points="", text="", do="remove"
    )
    assert refused.status_code == 409
    write(small, {"assignment.toml": edited.replace("the finding", "a finding")})
    with pytest.raises(InputError, match='give it id = "the-finding"'):
        regrade(small)


def test_a_rubric_of_deductions_starts_from_full_marks(small):
    write(small, {"assignment.toml": SETTINGS.replace("8 points", "-8 points")})
    (ann := Marker(small)).mark(ann.paper(0), item=["the-plots"])
    assert cells(ann, small, "lab") == ["4", "", ""]


def test_markers_get_different_papers_and_the_history_names_them(ann, small):
    ben = Marker(small, "ben")
    assert [one.get(one.paper("next")).request.path[-2:] for one in (ann, ben)] == ["bo", "cy"]
    assert ann.mark(ann.paper("of/bo"), "3", "First.", do="next").location.endswith("/di")
    assert "ben has this open" in ann.get(ann.paper("of/cy")).text
    ben.mark(ben.paper("of/bo"), "4", "Second.")
    assert ann.undo().status_code == 409
    assert [(one["by"], one["score"]) for one in tables(small)] == [("ben", 4)]
    history = Marker(small).get("student/bo").text.partition("<h2>History")[2]
    assert re.search(r"(?s)\d\d:\d\d</time>, ben.*4\. Second.*, ann.*3\. First", history)


def test_a_comment_on_a_line_reaches_the_report_and_the_hand_back_text(ann, small):
    form = ann.form("student/di", draft=f"line//{alias('di')}/") | {"file": "solver.py"}
    assert ann.post("student/di", **form, line=9999, comment="Kept").status_code == 400
    ann.post("student/di", **form, line=1, comment="Why <b>this</b>?")
    ann.desk.follow()
    result = json.loads(output(small, "students/di/result.json"))
    assert "Why &lt;b&gt;this" in output(small, "students/di/report.html")
    first = solver("right").split("\n")[0]
    assert f"solver.py:1: {first}\n    Why <b>this</b>?" in report_text(result)
    assert "solver.py:1: Why" in short_comment(result) and "ann" not in ascii(result["terms"])
    ann.post("student/di", **ann.form("student/di", line="1"), do="remove")
    assert tables(small, "comment") == []


def test_students_are_found_by_the_export_s_names_which_can_be_hidden(ann):
    assert ann.get("students?q=ost").request.path.endswith("/student/bo")
    assert "2 students" in ann.get("students?q=young").text
    assert "By bo" in ann.get("student/bo").text
    ann.post("names", do="hide")
    for path in ("students", ann.group("cy"), ann.paper(1), f"student/{alias('cy')}", "report/cy"):
        shown = ann.get(path).text.partition("</main>")[0].replace("By cy", "")  # in the paper
        assert not re.search(r"Young|\bcy\b(?!=)", shown)


def test_identical_functions_are_shown_once_and_titles_differ(ann):
    page = ann.get(ann.group("bo")).text
    assert page.count('class="card member"') == 1 and "2 students with this code" in page
    results = [ann.desk.result("bo") for _ in range(4)]
    for number, result in enumerate(results):
        task = result["tasks"][0]
        task.pop("slip", None)
        task["behavior"], error = str(number), ["KeyError", "TypeError"][number > 0]
        task["checks"][0] |= {"status": "crashed", "headline": "It crashed.", "mistake": None}
        task["checks"][0]["message"] = f"It crashed. {error}."
    groups = grouped((str(n), (str(n),), result) for n, result in enumerate(results)).values()
    titles = {group.title for group in groups if not group.is_manual}
    assert len(titles) == 4 and "It crashed. KeyError." in titles


def test_partners_are_marked_once(small):
    listed = "bo:\n  :submitters:\n  - :sid: bo\n  - :sid: cy\ndi:\n  :submitters:\n  - :sid: di\n"
    write(small, {"in/submission_metadata.yml": listed})
    regrade(small)
    ann = Marker(small)
    assert "2 of 2 left" in ann.get().text
    assert ann.mark(ann.paper(0), "10", do="next").location.endswith("/di")
    ann.mark("student/cy", "-1", "Absent.", task="")
    assert cells(ann, small, "score") == ["10", "9", ""]


def test_one_member_of_a_team_gets_a_deduction_and_another_an_extension(small):
    late = 'deadline = 2026-10-02\ntimezone = "UTC"\npercent_per_day = 25\ntimes = "times.csv"\n'
    files = {
        "assignment.toml": f"{SETTINGS}[late]\n{late}extensions = {{ m1 = 2026-10-05 }}\n",
        "times.csv": "id,submitted\ndi,2026-10-03 10:00\n",
        "roster.csv": "group,id\ndi,m1\ndi,m2\ndi,m3\n",
        "export.csv": "Username,CSP\nm1,\nm2,\nm3,\n",
    }
    regrade(write(small, files))
    (ann := Marker(small)).mark(ann.paper("of/di"), "12")
    ann.mark("student/di", "-4", "Took no part.", member="member-2")
    assert cells(ann, small, "score")[2] == "15"
    assert output(small, "upload/export.csv").split() == ["Username,CSP", "m1,20", "m2,11", "m3,15"]
    assert "match nothing" not in output(small, "index.html")
    assert "Took no part" not in output(small, "students/di/report.html")


def test_the_class_page_says_what_is_left_and_its_links_lead_somewhere(ann, small):
    page = output(small, "index.html")
    assert "Mark lab for 3 submissions" in page
    assert 'href="run/review.html"' in page and "cspgrade review" in output(
        small, "run/review.html"
    )
    assert "cspgrade similarity" in output(small, "similarity/index.html")
    for number in range(3):
        ann.mark(ann.paper(number), "1")
    ann.desk.follow()
    assert "Nothing is left to do" in output(small, "index.html")


def test_a_function_that_could_not_be_read_is_shown_as_it_was_typed(small):
    write(small, {"in/di/solver.py": "def revise(csp, xi, xj):\n    for my_value in\n"})
    regrade(small)
    ann = Marker(small)
    for path in (ann.group("di"), "student/di"):
        assert "for my_value in\n" in re.sub("<[^>]*>", "", ann.get(path).text)
    assert "raise" not in ann.get(ann.group("di")).text.partition("</nav>")[2]
