"""Files as students really hand them in."""

import io
import json
import os
import stat
import tarfile
import zipfile

import pytest

from harness.common.paths import TEMPLATE
from harness.grading.grader import grade_submission
from harness.intake import archives
from harness.intake.sources import read_path
from tests.support import REFERENCE, failure_of, plan_for, reference_with, write, zipped

ACCENTED = "# café\n" + REFERENCE
WITH_HELPER = {"solver.py": "from tools.arcs import *", "tools/arcs.py": "from impl import revise"}


def graded(tmp_path, files, *tasks):
    plan = plan_for(*(tasks or ["revise"]))
    return grade_submission(plan, read_path(write(tmp_path, files)))


def notices(result):
    return " ".join(f"{notice['text']} {notice.get('hint')}" for notice in result["notices"])


def zip_with_link(name="solver.py", files=()):
    data, member = io.BytesIO(), zipfile.ZipInfo(name)
    member.external_attr = (stat.S_IFLNK | 0o777) << 16
    with zipfile.ZipFile(data, "w") as archive:
        archive.writestr(member, "../other/solver.py")
        for other in files:
            archive.writestr(other, REFERENCE)
    return data.getvalue()


def tarred(files, compression="gz"):
    data = io.BytesIO()
    with tarfile.open(fileobj=data, mode=f"w:{compression}") as archive:
        for name, content in files.items():
            content = content.encode() if isinstance(content, str) else content
            member = tarfile.TarInfo(name)
            member.size = len(content)
            archive.addfile(member, io.BytesIO(content))
    return data.getvalue()


def nested(levels):
    return zipped({"in.zip": nested(levels - 1)} if levels > 1 else {"solver.py": REFERENCE})


def notebook(*cells):
    listed = [{"cell_type": "markdown", "source": ["# Mine"]}]
    listed += [{"cell_type": "code", "source": code.splitlines(True)} for code in cells]
    return json.dumps({"cells": listed, "nbformat": 4})


MAGICS = "%load_ext autoreload\n!pip install x\nfiles = !ls\nlen?\nif True:\n    %time 1"

FINE = {
    "declared encoding": {"solver.py": f'# coding: cp932\nX = "表"\n{REFERENCE}'.encode("cp932")},
    "import on line 1": {"solver.py": "import random\n" + REFERENCE},
    "notebook": {"solver.ipynb": notebook(MAGICS, "%%bash\nls -l /", "%%time\n" + REFERENCE)},
    "renamed notebook": {"HW 3.ipynb": notebook(REFERENCE), "plots.ipynb": notebook("x = 1")},
    "notebook beside the template": {
        "solver.py": (TEMPLATE / "solver.py").read_text(),
        "solver (1).ipynb": notebook(REFERENCE),
    },
    "tar": {"hw.tar": tarred({"./hw/solver.py": REFERENCE}, "")},
    "tar.xz in a zip": {"a.zip": zipped({"hw.tar.xz": tarred({"solver.py": REFERENCE}, "xz")})},
    "zip in a tar.bz2": {"hw.tar.bz2": tarred({"a.zip": nested(3)}, "bz2")},
    "large log": {"a.zip": zipped({"solver.py": REFERENCE, "log": bytes(101 << 20)})},
    "environment": {
        "a.zip": zipped(
            {
                "hw/solver.py": REFERENCE,
                "env/conda-meta/x": "",
                "env/a/solver.py": "def revise(): 1",
            }
            | {f"env/include/{number}.h": "" for number in range(6000)}
        )
    },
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
def test_it_is_found_and_graded(tmp_path, files):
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
    "python 2": ({"solver.py": "print 'hi'\n"}, "Python 2"),
    "empty": ({"solver.py": "\n"}, "solver.py is empty"),
    "nothing": ({}, "There is no solver.py"),
    "pdf": ({"solver.py": b"%PDF-1.7\n\xe2\xe3"}, "is a PDF"),
    "pdf by name": ({"solver.pdf": b"%PDF-1.7"}, "solver.pdf"),
    "notebook": ({"solver.py": '{"cells": []}'}, "Jupyter notebook"),
    "import": ({"solver.py": "from hypothesis import revise"}, "'hypothesis'"),
    "dots": ({"a.zip": zipped({"../solver.py": REFERENCE})}, "leads outside"),
    "link": ({"a.zip": zip_with_link()}, "symbolic link"),
    "too deep": ({"a.zip": nested(9)}, "limit of 100 archives, 8 deep"),
    "magics": ({"solver.ipynb": notebook("%%time\n" * 1001)}, "limit of 1,000 cell magics"),
    "oversized": ({"solver.py": REFERENCE + "#" * 2**20}, "limit of 1 MB"),
}


@pytest.mark.parametrize(("files", "cause"), HOPELESS.values(), ids=list(HOPELESS))
def test_every_task_is_listed_with_one_cause(tmp_path, files, cause):
    result = grade_submission(plan_for(), read_path(write(tmp_path, files)))
    assert [task["score"] for task in result["tasks"]] == [0] * 15
    assert [notice["fatal"] for notice in result["notices"]] == [True]
    assert cause in notices(result)


def test_a_question_of_pythons_gets_no_full_stop(tmp_path):
    source = REFERENCE.replace("revised = False", "revised = [a b]")
    result = graded(tmp_path, {"solver.py": source}, "revise")
    assert "forgot a comma?" in notices(result) and "?." not in notices(result)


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


BYSTANDERS = {
    "a library's solver.py": {"hw/solver.py": REFERENCE, "lib/sat/solver.py": "x = 1"},
    "broken zip": {"hw/solver.py": REFERENCE, "hw/old.zip": b"PK cut off"},
    "broken notebook": {"hw/solver.py": REFERENCE, "solver.ipynb": '{"cells": [{'},
    "tar without its end": {
        "a.tar": tarred({"solver.py": REFERENCE}, "").rstrip(b"\0") + bytes(511)
    },
    "7-Zip": {"hw/solver.py": REFERENCE, "hw/old.7z": b"7z\xbc\xaf\x27\x1c"},
    "link": {"a.zip": zip_with_link("data", ["solver.py"])},
    "link of that name": {"a.zip": zip_with_link("solver.py", ["src/solver.py"])},
    "outside path": {"a.zip": zipped({"solver.py": REFERENCE, "../notes": ""})},
    "packed copy": {
        "hw/solver.py": REFERENCE,
        "old/v1.zip": zipped({"solver.py": "def revise(): 1"}),
    },
    "huge helper": {"solver.py": reference_with("import data"), "data.py": "#" * 2**21},
    "unpacks too far": {"hw/solver.py": REFERENCE, "hw/x.tgz": tarred({"x": bytes(5 << 20)})},
}


@pytest.mark.parametrize("files", BYSTANDERS.values(), ids=list(BYSTANDERS))
def test_a_file_that_is_not_the_solver_costs_nothing(tmp_path, files, monkeypatch):
    monkeypatch.setattr(archives, "MAX_UNPACKED_BYTES", 2**20)
    assert graded(tmp_path, files)["score"] == 8


@pytest.mark.parametrize(
    ("limit", "words"), [("MAX_UNPACKED_BYTES", "unpacks to more"), ("MAX_ENTRIES", "of 2 files")]
)
def test_past_an_outer_limit_the_refusal_names_it(tmp_path, monkeypatch, limit, words):
    monkeypatch.setattr(archives, limit, 2)
    files = {"hw.tgz": tarred({"solver.py": REFERENCE, "a": "", "b": ""})}
    assert words in notices(graded(tmp_path, files))


def test_a_message_names_the_cell_of_a_notebook(tmp_path):
    cells = ("x = 1", "def revise(csp, xi, xj):\n    return 1 / 0", "def show(csp)\n    pass")
    result = graded(tmp_path, {"solver.ipynb": notebook(*cells)})
    assert "solver.ipynb cell 3, line 2" in failure_of(result, "revise")["message"]
    assert "solver.ipynb cell 4, line 1" in notices(result)


@pytest.mark.parametrize(
    ("closed", "score"),
    [("solver.py", None), ("impl.py", None), ("csp.py", 8), ("notes.py", 8), ("data", 8)],
)
def test_what_the_grader_cannot_read_is_no_zero(tmp_path, monkeypatch, closed, score):
    def refusing(action):
        def refuse(path, *arguments, **options):
            if path == tmp_path / closed:
                raise PermissionError(13, "Permission denied")
            return action(path, *arguments, **options)

        return refuse

    files = {"solver.py": "from impl import *", "impl.py": REFERENCE, "csp.py": "", "notes.py": ""}
    write(tmp_path, files | {"data/x": "", "old/solver.py": "def revise(): 1"})
    monkeypatch.setattr(type(tmp_path), "open", refusing(type(tmp_path).open))
    monkeypatch.setattr(os, "scandir", refusing(os.scandir))
    assert graded(tmp_path, {})["score"] == score


def test_an_archive_of_an_unknown_kind_is_no_zero(tmp_path):
    check = failure_of(graded(tmp_path, {"hw.rar": b"Rar!\x1a\x07"}), "revise")
    assert (check["status"], "RAR archive" in check["message"]) == ("grader_error", True)
