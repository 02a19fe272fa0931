"""Hand-ins of whole programs that are a minute away from working."""

import json
import subprocess
import sys

import pytest

from harness.assignment.loading import load_assignment
from harness.assignment.plan import make_plan
from harness.common.errors import InputError
from harness.course import class_run
from harness.course.adjustments import Adjustments
from harness.course.overview import MENDABLE
from harness.intake.file_names import misspelling
from harness.lms.intake import read_class
from tests.grading.test_programs import FILES, graded
from tests.support import failure_of, write

COURSE = "form = 'programs'\n[tasks.dfsb]\n[tasks.minconflicts]"
OVERRIDE = "[[override]]\nid = 'ann'\nreason = 'As in the old handout.'\n"
WANTED = ("dfsb.py", "minconflicts.py")


@pytest.mark.parametrize(
    ("name", "present", "taken"),
    [
        ("minconflicts.py", ["minconflict.py", "dfsb.py"], "minconflict.py"),
        ("minconflicts.py", ["Min_Conflicts (1).py"], "min_conflicts.py"),
        ("dfsb.py", ["dfbs.py", "util.py"], "dfbs.py"),
        ("dfsb.py", ["hw2_dfsb_final.py"], "hw2_dfsb_final.py"),
        ("dfsb.py", ["dfsb_a.py", "dfsb_b.py"], None),
        ("dfsb.py", ["DFSB.py", "dfs.py"], None),
        ("dfsb.py", ["minconflicts.py", "main.py", "dfsb.pdf"], None),
    ],
)
def test_which_name_is_a_slip(name, present, taken):
    assert misspelling(name, present, WANTED) == taken


def test_a_slip_in_the_name_is_graded_with_a_note(tmp_path):
    result = graded(tmp_path, {"dfsb.py": None, "dfs_b.py": FILES["dfsb.py"]}, "dfsb")
    assert result["score"] == 30
    assert "dfs_b.py was graded in its place" in result["notices"][0]["text"]


@pytest.mark.parametrize(
    ("start", "hint", "remedy"),
    [
        ("import sys\nlimit = sys.argv[4]", "other arguments", "`command`"),
        ("import sys\nargs = sys.argv[1:]\na, b = args", "other arguments", "`command`"),
        ("import argparse\nargparse.ArgumentParser().parse_args()", "other arguments", "`command`"),
        ("import time\ntime.clock()", "time.clock() is gone", "time.perf_counter() at dfsb.py"),
        ("from time import clock\nclock()", "time.clock() is gone", "time.perf_counter()"),
        ("xrange(3)", "xrange() is gone", "range()"),
        ("print 'hello'", "Python 3", "Python 2's syntax at dfsb.py line 1"),
        ("open('graph.txt')", "", "alike on every graph"),
    ],
)
def test_a_mendable_zero_has_true_advice_and_a_remedy(tmp_path, start, hint, remedy):
    program = f"{start}\n{FILES['dfsb.py']}"
    lost = failure_of(graded(tmp_path, {"dfsb.py": program}, "dfsb"), "dfsb")
    assert hint in lost["hint"]
    assert remedy in lost["remedy"]


def test_a_program_that_was_never_written_has_no_remedy(tmp_path):
    absent = dict.fromkeys(set(FILES) - {"minconflicts.py"})
    assert "remedy" not in failure_of(graded(tmp_path, absent, "dfsb", "minconflicts"), "dfsb")


def test_the_snippet_keeps_an_unclosed_file_and_a_wrong_answer_has_no_remedy(tmp_path):
    program = "import sys\nout = open(sys.argv[2], 'w')\ndef put(): out.write('9')\nput()"
    lost = failure_of(graded(tmp_path, {"dfsb.py": program}, "dfsb"), "dfsb")
    code = lost["example"]["code"]
    shown = subprocess.check_output([sys.executable, "-c", code], cwd=tmp_path / "work", text=True)
    assert (shown.strip(), "remedy" in lost) == ("9", False)


class InProcess:
    """A pool that notes which tasks it has to grade."""

    def __init__(self):
        self.graded = []

    def run(self, job, plan, items):
        for item in items:
            tasks = item.task_fingerprints.keys() - item.kept.keys()
            self.graded += [(item.submission.id, task) for task in tasks]
            yield item, job(plan, item)


def run_class(folder):
    plan, pool = make_plan(load_assignment(folder / "a.toml")), InProcess()
    run = class_run.ClassRun(plan, read_class(folder / "in", WANTED), folder / "out")
    run.grade(pool)
    result = json.loads((folder / "out/students/ann/result.json").read_text())
    return result, run.summary.attention.get(MENDABLE, []), pool.graded


@pytest.mark.parametrize("file", ["minconflicts.py", "local.py"])
def test_a_flagged_zero_is_mended_by_a_command_for_that_task_alone(tmp_path, file):
    own = {name: text for name, text in FILES.items() if name != "minconflicts.py"}
    own[file] = "import sys\nsys.argv[3]\nsys.argv.pop()\n" + FILES["minconflicts.py"]
    own["dfsb.py"] = "import not_installed\n" + FILES["dfsb.py"]
    write(tmp_path, {"a.toml": COURSE})
    write(tmp_path / "in/ann", own)
    write(tmp_path / "in/bob", FILES)
    before, (flag,), _ = run_class(tmp_path)
    assert (before["score"], flag[:4], "overrides.toml" in flag) == (30, "ann:", True)

    override = f"{OVERRIDE}task = 'minconflicts'\ncommand = '{file} {{input}} {{output}} 0'"
    write(tmp_path, {"overrides.toml": override})
    after, flags, regraded = run_class(tmp_path)
    assert (after["score"], flags, regraded) == (60, [], [("ann", "minconflicts")])
    assert after["notices"] == before["notices"]
    assert "As in the old handout." in after["adjustments"][0]["text"]
    assert run_class(tmp_path)[2] == []

    (tmp_path / "overrides.toml").unlink()
    assert run_class(tmp_path)[0]["score"] == 30


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("command = 'a.py {input} {output}'", "needs the task"),
        ("task = 'dfsb'\nscore = 1\ncommand = 'a.py {input} {output}'", "neither score nor add"),
        ("task = 'dfsb'\ncommand = 'a.py'", "must be a .py file and its arguments"),
    ],
)
def test_a_bad_command_is_explained(tmp_path, text, words):
    write(tmp_path, {"a.toml": COURSE, "overrides.toml": OVERRIDE + text})
    with pytest.raises(InputError, match=words):
        Adjustments(load_assignment(tmp_path / "a.toml"))
