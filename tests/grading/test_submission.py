"""Files as students really hand them in."""

import io
import stat
import zipfile

import pytest

from harness.common.paths import TEMPLATE
from harness.grading.grader import grade_submission
from harness.grading.submission import read_path
from tests.support import REFERENCE, failure_of, plan_for, reference_with, write, zipped

ACCENTED = "# café\n" + REFERENCE
WITH_HELPER = {"solver.py": "from tools.arcs import *", "tools/arcs.py": "from impl import revise"}


def graded(tmp_path, files, *tasks):
    plan = plan_for(*(tasks or ["revise"]))
    return grade_submission(plan, read_path(write(tmp_path, files)))


def notices(result):
    return " ".join(f"{notice['text']} {notice.get('hint')}" for notice in result["notices"])


def zip_with_link():
    data, member = io.BytesIO(), zipfile.ZipInfo("solver.py")
    member.external_attr = (stat.S_IFLNK | 0o777) << 16
    with zipfile.ZipFile(data, "w") as archive:
        archive.writestr(member, "../other/solver.py")
    return data.getvalue()


FINE = {
    "bom": {"solver.py": ACCENTED.encode("utf-8-sig")},
    "utf-16": {"solver.py": ACCENTED.encode("utf-16")},
    "utf-16 without mark": {"solver.py": ACCENTED.encode("utf-16-le")},
    "cp1252": {"solver.py": ACCENTED.encode("cp1252")},
    "crlf": {"solver.py": REFERENCE.replace("\n", "\r\n")},
    "tabs": {"solver.py": REFERENCE.replace("    ", "\t")},
    "tabs and spaces": {"solver.py": REFERENCE.replace("\n    revised", "\n\trevised")},
    "capital": {"Solver.py": REFERENCE},
    "download": {"solver (1).py": REFERENCE},
    "notepad": {"solver.py.txt": REFERENCE},
    "renamed": {"hw3.py": REFERENCE, "notes.py": "x = 1"},
    "nested": {"a/b/solver.py": REFERENCE, "__MACOSX/a/solver.py": b"\0\5"},
    "zip": {"hw.zip": zipped({"hw/solver.py": REFERENCE, "__MACOSX/hw/._solver.py": b"\0"})},
    "helpers": WITH_HELPER | {"impl.py": REFERENCE},
    "helper on sys.path": {
        "hw/solver.py": "import os, sys\nos.chdir(sys.path[0])\nsys.path.append('../src')\n"
        "from core import *",
        "src/core.py": REFERENCE,
    },
    "renamed beside the template": {
        "solver.py": (TEMPLATE / "solver.py").read_text(),
        "mine.py": REFERENCE,
    },
    "a copy": {"solver.py": REFERENCE, "solver (1).py": REFERENCE},
    "beside the template": {
        "solver.py": (TEMPLATE / "solver.py").read_text(),
        "solver (1).py": REFERENCE,
    },
}


@pytest.mark.parametrize("files", FINE.values(), ids=list(FINE))
def test_it_is_found_and_graded(tmp_path, files, either_worker):
    result = graded(tmp_path, files)
    assert (result["score"], result["notices"]) == (8, [])


def test_a_file_that_is_named_directly_brings_its_helpers(tmp_path):
    write(tmp_path, WITH_HELPER | {"impl.py": REFERENCE, "unrelated.py": "secret"})
    source = read_path(tmp_path / "solver.py").sources["solver.py"]
    assert sorted(source.files) == ["impl.py", "solver.py", "tools/arcs.py"]


def test_the_courses_csp_and_pythons_json_are_used(tmp_path, either_worker):
    files = {"solver.py": reference_with("import json; json.dumps(1)")}
    result = graded(tmp_path, files | {"csp.py": "CSP = None", "json.py": "1 / 0"})
    assert result["score"] == 8
    assert "The course's was used" in notices(result)
    assert "json.py was left out" in notices(result)


HOPELESS = {
    "syntax": ({"solver.py": "x = 1\ndef f(:"}, "solver.py line 2 has a syntax error"),
    "python 2": ({"solver.py": "print 'hi'\n" + REFERENCE}, "Python 2"),
    "empty": ({"solver.py": "\n"}, "solver.py is empty"),
    "nothing": ({}, "There is no solver.py"),
    "pdf": ({"solver.py": b"%PDF-1.7\n\xe2\xe3"}, "is a PDF"),
    "pdf by name": ({"solver.pdf": b"%PDF-1.7"}, "solver.pdf"),
    "notebook": ({"solver.py": '{"cells": []}'}, "Jupyter notebook"),
    "import": ({"solver.py": "import hypothesis\ndef revise(): pass"}, "'hypothesis'"),
    "two": ({"a/solver.py": REFERENCE, "b/solver.py": "x = 1"}, "a/solver.py and b/solver.py"),
    "dots": ({"a.zip": zipped({"../solver.py": REFERENCE})}, "leads outside"),
    "link": ({"a.zip": zip_with_link()}, "symbolic link"),
    "bomb": ({"a.zip": zipped({"solver.py": REFERENCE, "z": bytes(101 << 20)})}, "100 MB"),
    "broken zip": ({"a.zip": b"PK\3\4 cut short"}, "not a zip file"),
    "oversized": ({"solver.py": REFERENCE + "#" * 2**20}, "limit of 1 MB"),
}


@pytest.mark.parametrize(("files", "cause"), HOPELESS.values(), ids=list(HOPELESS))
def test_every_task_is_listed_with_one_cause(tmp_path, files, cause, either_worker):
    result = grade_submission(plan_for(), read_path(write(tmp_path, files)))
    assert [task["score"] for task in result["tasks"]] == [0] * 15
    assert [notice["fatal"] for notice in result["notices"]] == [True]
    assert cause in notices(result)


def test_a_link_to_another_students_file_is_not_followed(tmp_path):
    write(tmp_path, {"good/solver.py": REFERENCE, "copier/readme": ""})
    (tmp_path / "copier/solver.py").symlink_to(tmp_path / "good/solver.py")
    assert "symbolic link" in read_path(tmp_path / "copier").sources["solver.py"].refusal


def test_a_misspelled_function_gets_a_suggestion(tmp_path):
    source = REFERENCE.replace("def forward_check", "def foward_check")
    check = failure_of(graded(tmp_path, {"solver.py": source}, "forward_check"), "forward_check")
    assert check["status"] == "not_attempted"
    assert "Did you mean foward_check?" in check["message"]


def test_work_that_is_not_graded_gets_a_note(tmp_path):
    files = {"solver.py": "def revise(*a): pass", "final.py": REFERENCE, "again.zip": zipped({})}
    text = notices(graded(tmp_path, files))
    assert "solver.py was graded, and not final.py" in text
    assert "again.zip was not opened" in text
