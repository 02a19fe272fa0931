"""Downloads as each LMS lays them out. All names are made up."""

from datetime import datetime, timezone

import pytest

from harness.intake.sources import read_entries
from harness.lms.intake import read_class
from tests.support import write, zipped

BB = "CSP_Homework_{}_attempt_2026-10-0{}-21-14-07"
METADATA = """\
submission_1:
  :submitters:
  - {':name': Jane Doe, ':sid': '007', ':email': jane@example.edu}
  - :name: Ann Roe
    :sid:
    :email: ann@example.edu
  :created_at: 2026-10-02 21:14:07.123456000 Z
  :results: !ruby/hash:Hash {}
"""
# The files, and for each student the text of the solver that counts.
DOWNLOADS = {
    "Canvas": (
        {
            "doejane_48213_9917342_solver.py": "a",
            "garcíamaría_LATE_48377_9918105_solver-1.py": "b",
            "anon_k3Xq9_9918220_solver-0f8fad5b-d9cb-469f-a165-70867728950e.py": "c",
            "roe_ann_5_77_hw_3_4_final.zip": zipped({"solver.py": "d"}),
            "team_1_7001_9918112_solver.py": "e",
        },
        {"48213": "a", "48377": "b", "k3Xq9": "c", "5": "d", "7001": "e"},
    ),
    "Moodle": (
        {
            "Jane Doe_731204_assignsubmission_file/solver.py": "a",
            "Ann Roe_731205_assignsubmission_file_/solver.py": "b",
            "Li Poe_731206_assignsubmission_file_solver.py": "c",
        },
        {"731204": "a", "731205": "b", "731206": "c"},
    ),
    "Blackboard": (
        {
            BB.format("j_doe", 1) + "_solver.py": "old",
            BB.format("j_doe", 2) + "_solver.py": "a",
            BB.format("j_doe", 2) + ".txt": "Name: Jane Doe (j_doe)\r\n",
            BB.format("j_roe", 2) + "_solver.py": "b",
        },
        {"j_doe": "a", "j_roe": "b"},
    ),
    "Brightspace": (
        {
            "204817-88412 - Jane Doe - Oct 2, 2026 914 PM/solver.py": "a",
            "204817-88412 - Jane Doe - 2 October, 2026 1130 AM/solver.py": "old",
            "204818-88412 - Ann Roe-Poe - Sep 30, 2026 1201 AM/solver.py": "b",
            "index.html": "",
        },
        {"204817": "a", "204818": "b"},
    ),
    "Gradescope": (
        {"export/submission_1/solver.py": "a", "export/submission_metadata.yml": METADATA},
        {"007": "a", "ann@example.edu": "a"},
    ),
    "folder": (
        {"hw-jane/solver.py": "a", "hw-jane/.git/solver.py": "x", "hw-ann/src/solver.py": "b"},
        {"hw-jane": "a", "hw-ann": "b"},
    ),
}


def download(tmp_path, files, packing="unpacked"):
    if packing == "wrapped":
        files = {f"Download/{name}": content for name, content in files.items()}
    if packing == "unpacked":
        return read_class(write(tmp_path, files), ("solver.py",))
    return read_class(write(tmp_path, {"d.zip": zipped(files)}) / "d.zip", ("solver.py",))


@pytest.mark.parametrize("packing", ["unpacked", "zipped", "wrapped"])
@pytest.mark.parametrize("source", DOWNLOADS)
def test_each_student_gets_their_latest_solver(tmp_path, source, packing):
    files, expected = DOWNLOADS[source]
    found = download(tmp_path, files, packing)
    sources = {
        h.id: read_entries(h.id, h.entries, ("solver.py",)).sources["solver.py"]
        for h in found.handins
    }
    assert (found.source, found.unplaced) == (source, [])
    assert {student: one.files[one.file] for student, one in sources.items()} == expected
    assert len(found.superseded) == list(files.values()).count("old")


@pytest.mark.parametrize(
    ("source", "time"),
    [
        ("Blackboard", datetime(2026, 10, 2, 21, 14, 7)),
        ("Brightspace", datetime(2026, 10, 2, 21, 14)),
        ("Gradescope", datetime(2026, 10, 2, 21, 14, 7, tzinfo=timezone.utc)),
        ("Moodle", None),
        ("folder", None),
    ],
)
def test_times_come_from_the_download_alone(tmp_path, source, time):
    assert download(tmp_path, DOWNLOADS[source][0]).handins[0].time == time


def test_a_stray_file_is_listed(tmp_path):
    found = download(tmp_path, DOWNLOADS["Canvas"][0] | {"notes.py": ""})
    assert [line.split(":")[0] for line in found.unplaced] == ["notes.py"]


def test_a_renamed_helper_is_found(tmp_path):
    files = {"doe_1_10_solver-2.py": "import util", "doe_1_11_util-1.py": "x"}
    (handin,) = download(tmp_path, files).handins
    assert "util.py" in read_entries("1", handin.entries, ("solver.py",)).sources["solver.py"].files


def test_a_stray_file_does_not_hide_a_wrapped_class(tmp_path):
    files = {"hw/a/solver.py": "a", "hw/b/solver.py": "b", "roster.txt": ""}
    found = download(tmp_path, files, "zipped")
    assert ([handin.id for handin in found.handins], len(found.unplaced)) == (["a", "b"], 1)


def test_a_gradescope_student_is_known_by_email_too(tmp_path):
    assert "jane@example.edu" in download(tmp_path, DOWNLOADS["Gradescope"][0]).handins[0].aliases


@pytest.mark.parametrize(
    "text",
    [
        *("Oct 2, 2026 914 PM", "02 October 2026 914 PM", "2 oktober 2026 2114"),
        *("2. Oktober 2026 2114", "2 oct. 2026 21 h 14", "2 de octubre de 2026 914 p. m."),
        *("2 de outubro de 2026 2114", "02 Ekim 2026 2114", "2026年10月2日 2114"),
        *("2026-10-02 오후 914", "2026年10月2日 下午 0914", "oct. 2 2026 21 h 14"),
    ],
)
def test_a_brightspace_date_is_read_in_any_language(tmp_path, text):
    (handin,) = download(tmp_path, {f"1-7 - Ann - Roe - {text}/solver.py": "a"}).handins
    assert (handin.name, handin.time) == ("Ann - Roe", datetime(2026, 10, 2, 21, 14))


def uploads(tmp_path, *files):
    names = {f"1-7 - Ann - Oct {day}, 2026 914 PM/{name}": text for day, name, text in files}
    (handin,) = download(tmp_path, names).handins
    source = read_entries("1", handin.entries, ("solver.py",)).sources["solver.py"]
    return handin.time.day, source.files


def test_an_upload_without_code_neither_hides_the_solver_nor_makes_it_late(tmp_path):
    files = [(1, "solver.py", "old"), (2, "solver (1).py", "new"), (3, "report.pdf", "")]
    assert uploads(tmp_path, *files, (4, "plots.py", "x")) == (2, {"solver (1).py": "new"})


def test_a_helper_may_come_in_another_upload(tmp_path):
    files = [(1, "tools.py", "old"), (2, "solver.py", "import tools"), (3, "tools.py", "new")]
    assert uploads(tmp_path, *files) == (3, {"tools.py": "new", "solver.py": "import tools"})


def test_blackboard_is_known_in_another_language(tmp_path):
    start = "Huis_werk_a_roe_poging_2026-10-02-21-14-07"
    files = {f"{start}.txt": "Naam: Ann Roe (a_roe)", f"{start}_solver.py": "a"}
    (handin,) = download(tmp_path, files).handins
    assert (handin.id, handin.name, handin.time.hour) == ("a_roe", "Ann Roe", 21)
