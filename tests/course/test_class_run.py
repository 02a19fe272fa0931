import csv
import errno
import json
import os
import re
import signal
import subprocess

import psutil
import pytest

from harness.course import class_run
from harness.course.pool import Pool
from harness.lms.intake import read_class
from tests.support import (
    COMMAND,
    REFERENCE,
    cspgrade,
    cspgrade_apart,
    eventually,
    is_gone,
    plan_for,
    reference_with,
    write,
    wrong,
    zipped,
)

REVISE = ("--task", "revise")


def gradebook(out):
    with (out / "gradebook.csv").open(encoding="utf-8-sig", newline="") as file:
        return {row["id"]: row["score"] for row in csv.DictReader(file)}


def test_a_folder_of_folders_and_files(tmp_path):
    files = {
        "garcía/solver.py": REFERENCE,
        "flat.py": wrong("revise/first_clash"),
        "packed.zip": zipped({"solver.py": REFERENCE}),
        "looper/solver.py": reference_with("def revise(*a):\n    while True: pass"),
        "escaper.zip": zipped({"../x.py": ""}),
        "README.md": "",
    }
    write(tmp_path / "in", files).joinpath("empty").mkdir()
    ran = cspgrade_apart("grade", tmp_path / "in", "--out", tmp_path / "out", *REVISE)
    assert ran.returncode == 0
    expected = {"garcía": "8", "flat": "0", "packed": "8", "looper": "0", "escaper": "0"}
    assert gradebook(tmp_path / "out") == expected | {"empty": "0"}
    assert (tmp_path / "out/gradebook.csv").read_bytes().startswith(b"\xef\xbb\xbfid,score,")
    assert (tmp_path / "out/students/garcía/report.html").is_file()
    assert "README.md" in (tmp_path / "out/index.html").read_text()


def test_student_text_stays_text(tmp_path):
    nasty = "<script>alert(1)<\\/script>\\x1b[2J\\n::error::x ##[error]y \\u4e2d"
    source = reference_with(f"def revise(*a): print('{nasty}'); raise ValueError('{nasty}')")
    names = ["=cmd()", "<script>x", "\x1b[31mred", "::error::z"]
    write(tmp_path / "in", {f"{name}/solver.py": source for name in names[:2]})
    write(tmp_path / "in", {f"{name}/x.txt": "" for name in names[2:]})
    graded = cspgrade("grade", tmp_path / "in", "--out", tmp_path / "out", *REVISE)
    checked = cspgrade_apart(
        "check",
        tmp_path / "in/=cmd()",
        "--out",
        tmp_path / "one",
        *REVISE,
        PYTHONIOENCODING="cp1252",
    )
    assert (graded.returncode, checked.returncode) == (0, 1)
    for text in (graded.stdout + graded.stderr, checked.stdout):
        assert "\x1b" not in text
        assert "##[" not in text
        assert not any(line.lstrip().startswith("::") for line in text.splitlines())
    assert "'=cmd()" in gradebook(tmp_path / "out")
    pages = list(tmp_path.rglob("*.html"))
    assert [re.findall("<script>(?:alert|x)", page.read_text()) for page in pages] == [[]] * 8


def test_only_what_changed_is_graded_again(tmp_path):
    folder = write(tmp_path / "in", {"a.py": REFERENCE, "b.py": REFERENCE})
    command = ("grade", folder, "--out", tmp_path / "out", *REVISE)
    assert "unchanged" not in cspgrade(*command).stdout
    write(folder, {"b.py": wrong("revise/first_clash")})
    assert "1 unchanged" in cspgrade(*command).stdout
    assert gradebook(tmp_path / "out") == {"a": "8", "b": "0"}
    assert "unchanged" not in cspgrade(*command, "--task", "ac1").stdout


def test_another_grader_version_grades_afresh(monkeypatch):
    before = plan_for().digest()
    monkeypatch.setattr("harness.assignment.plan.grader_version", lambda: "other")
    assert plan_for().digest() != before


@pytest.mark.parametrize("how", [signal.SIGINT, signal.SIGKILL])
def test_an_interrupted_run_leaves_nothing_running_and_can_be_finished(tmp_path, how):
    slow = reference_with("import time; time.sleep(0.2)")
    folder = write(tmp_path / "in", {f"s{number}.py": slow for number in range(8)})
    arguments = ["grade", str(folder), "--out", str(tmp_path / "out"), *REVISE, "--jobs", "2"]
    with subprocess.Popen(
        [*COMMAND, *arguments],
        stderr=subprocess.DEVNULL,
    ) as run:
        assert eventually(lambda: list(tmp_path.glob("out/students/*/result.json")))
        family = psutil.Process(run.pid).children(recursive=True)
        os.kill(run.pid, how)

    assert eventually(lambda: all(map(is_gone, family)))
    assert "unchanged, and kept" in cspgrade(*arguments).stdout
    assert list(gradebook(tmp_path / "out").values()) == ["8"] * 8


def test_a_grading_process_that_is_killed_loses_nothing(tmp_path):
    slow = reference_with("import time; time.sleep(0.2)")
    folder = write(tmp_path / "in", {f"s{number}.py": slow for number in range(8)})
    arguments = ["grade", str(folder), "--out", str(tmp_path / "out"), *REVISE, "--jobs", "2"]
    with subprocess.Popen([*COMMAND, *arguments], stderr=subprocess.DEVNULL) as run:
        try:
            assert eventually(lambda: list(tmp_path.glob("out/students/*/result.json")))
            children = psutil.Process(run.pid).children()
            next(one for one in children if "popen_loky" in " ".join(one.cmdline())).kill()
            assert run.wait(120) == 0
        finally:
            run.kill()
    assert list(gradebook(tmp_path / "out").values()) == ["8"] * 8


def test_a_full_disk_leaves_no_half_written_result(tmp_path, monkeypatch):
    folder, out = write(tmp_path / "in", {"a.py": REFERENCE, "b.py": REFERENCE}), tmp_path / "out"
    replace, room = type(out).replace, iter(range(1))

    def until_full(draft, target):
        if target.name == "report.html" and next(room, None) is None:
            raise OSError(errno.ENOSPC, "No space left on device")
        return replace(draft, target)

    monkeypatch.setattr(type(out), "replace", until_full)
    with pytest.raises(OSError, match="No space"):
        class_run.ClassRun(plan_for("revise"), read_class(folder, ("solver.py",)), out).grade(
            Pool(1)
        )
    monkeypatch.undo()
    assert [json.loads(p.read_text())["score"] for p in out.rglob("*result.json*")] == [8, 8]
    assert "1 unchanged" in cspgrade("grade", folder, "--out", out, *REVISE).stdout


def test_a_grader_error_leaves_the_cell_empty_and_is_tried_again(tmp_path):
    folder = write(tmp_path / "in", {"a.py": REFERENCE})
    # The assignment is wrong about this instance, which is no student's fault.
    entries = "{file='b', solvable=true, budget=5}, {file='a', solvable=false, budget=5}"
    write(tmp_path, {"a": "4", "b": "5", "x.toml": f"[tasks.timed_mac]\ninstances=[{entries}]"})
    for _ in range(2):
        ran = cspgrade(
            "grade", folder, "--out", tmp_path / "o", "--assignment", tmp_path / "x.toml"
        )
        assert ran.returncode == 3
        assert "unchanged" not in ran.stdout
        assert gradebook(tmp_path / "o") == {"a": ""}


def test_missing_protections_are_announced_and_can_be_required(tmp_path):
    folder = write(tmp_path / "in", {"a.py": REFERENCE})
    command = ("grade", folder, "--out", tmp_path / "out", *REVISE)
    assert "Without Landlock" in cspgrade_apart(*command, CSPGRADE_WORKER="portable").stdout
    write(tmp_path, {"assignment.toml": "require = ['landlock']"})
    refused = cspgrade_apart(*command, cwd=tmp_path, CSPGRADE_WORKER="portable")
    assert (refused.returncode, "requires landlock" in refused.stderr) == (2, True)
