import subprocess
import sys
from dataclasses import replace

import pytest

from harness.assignment.loading import load_assignment
from harness.assignment.plan import make_plan
from harness.audit.samples import SAMPLES, reference_sample
from harness.common.errors import InputError
from harness.common.paths import REFERENCE
from harness.grading.grader import grade_submission
from harness.intake.sources import read_path
from harness.report.handout import handout
from harness.report.saving import finished
from tests.course.test_class_run import gradebook
from tests.support import built_in, cspgrade, failure_of, scores, write

FILES = reference_sample("programs").files
ALWAYS = "import sys\nopen(sys.argv[2], 'w').write('No answer')"
PRELUDE = "import sys\nfrom coloring_files import *\nfrom solver import mac_search\n"


def graded(tmp_path, changes, *tasks, plan=None):
    plan = (plan or built_in("programs")).only(tasks)
    folder = write(tmp_path / "work", {k: v for k, v in (FILES | changes).items() if v is not None})
    result = grade_submission(plan, read_path(folder, plan.assignment.files))
    finished(result)  # validates and renders it
    return result


def test_the_reference_earns_100_and_the_report_says_what_it_cannot_see(tmp_path):
    ran = cspgrade("check", REFERENCE, "--assignment", "programs", "--out", tmp_path)
    assert (ran.returncode, "Score: 100 / 100" in ran.stdout) == (0, True)
    assert "cannot see which algorithm or heuristics" in (tmp_path / "report.html").read_text()


def test_the_reference_programs_run_by_hand(tmp_path):
    write(tmp_path, {"in": "3 3 2\n0 1\n1 2\n0 2"})
    subprocess.run(
        [sys.executable, REFERENCE / "dfsb.py", "in", "out", "1"], cwd=tmp_path, check=True
    )
    assert (tmp_path / "out").read_text() == "No answer\n"


def test_always_no_answer_earns_nothing(tmp_path):
    assert graded(tmp_path, {"dfsb.py": ALWAYS, "minconflicts.py": ALWAYS})["score"] == 0


def test_a_missing_program_costs_its_tasks_alone(tmp_path):
    result = graded(tmp_path, {"dfsb.py": None}, "dfsb", "minconflicts")
    assert scores(result) == {"dfsb": 0, "minconflicts": 30}
    assert "There is no dfsb.py" in failure_of(result, "dfsb")["message"]


def test_a_program_may_have_its_own_csp_module(tmp_path, either_worker):
    own = (REFERENCE.parent / "student_template/csp.py").read_text() + "\nMINE = True"
    program = "from csp import MINE\n" + FILES["dfsb.py"]
    result = graded(tmp_path, {"csp.py": own, "dfsb.py": program}, "dfsb")
    assert (result["score"], len(result["notices"])) == (30, 1)


def test_an_output_that_is_a_link_is_not_followed(tmp_path, monkeypatch):
    monkeypatch.setenv("CSPGRADE_WORKER", "portable")  # the kernel would refuse the link itself
    secret = write(tmp_path, {"secret": "TOP SECRET"}) / "secret"
    program = f"import os, sys\nos.symlink({str(secret)!r}, sys.argv[2])"
    assert "TOP SECRET" not in str(graded(tmp_path, {"dfsb.py": program}, "dfsb"))


def test_a_clash_is_shrunk_marked_and_reproducible(tmp_path):
    program = (SAMPLES / "programs/wrong/dfsb/vertices_sorted_as_text.py").read_text()
    example = failure_of(graded(tmp_path, {"dfsb.py": program}, "dfsb"), "dfsb")["example"]
    assert (len(example["variables"]), len(example["constraints"])) == (11, 1)
    (edge,) = example["constraints"]
    assert edge["marked"]
    write(tmp_path / "work", {"csp.py": (REFERENCE.parent / "student_template/csp.py").read_text()})
    lines = subprocess.check_output(
        [sys.executable, "-c", example["code"]], cwd=tmp_path / "work"
    ).split()
    assert lines[edge["x"]] == lines[edge["y"]]


def test_the_example_of_a_random_program_gives_what_the_grader_saw(tmp_path):
    program = (
        "import random, sys\nsize = int(open(sys.argv[1]).read().split()[0])\n"
        "out = open(sys.argv[2], 'w')\n"
        "out.write(''.join(f'{random.randrange(100, 999)}\\n' for _ in range(size)))"
    )
    example = failure_of(graded(tmp_path, {"dfsb.py": program}, "dfsb"), "dfsb")["example"]
    shown = subprocess.check_output(
        [sys.executable, "-c", example["code"]], cwd=tmp_path / "work", text=True
    )
    assert repr(shown.strip()) == example["returned"]


def test_a_program_that_wants_other_arguments_is_told_so(tmp_path):
    program = "import sys\nprint('python dfsb.py IN OUT MODE LIMIT')\nsys.exit(2)"
    lost = failure_of(graded(tmp_path, {"dfsb.py": program}, "dfsb"), "dfsb")
    assert "It printed: python dfsb.py IN OUT MODE LIMIT" in lost["message"]
    assert "other arguments" in lost["hint"]


def test_the_example_of_a_slow_program_really_runs_out_of_time(tmp_path):
    delay = (
        "import sys, time\nsize = int(open(sys.argv[1]).read().split()[0])\n"
        "while size > 8 or (size > 4 and time.process_time() < 0.1): pass\n"
    )
    lost = failure_of(graded(tmp_path, {"dfsb.py": delay + FILES["dfsb.py"]}, "dfsb"), "dfsb")
    assert (lost["status"], len(lost["example"]["variables"]) > 8) == ("timeout", True)


def test_another_edition_is_a_matter_of_settings(tmp_path):
    text = "form = 'programs'\nno_answer = 'UNSAT'\n"
    text += "[tasks.dfsb]\ncommand = 'color.py 2 {output} {input}'"
    plan = make_plan(load_assignment(write(tmp_path, {"a.toml": text}) / "a.toml"))
    program = PRELUDE + (
        "found = mac_search(read_graph(sys.argv[3]))\n"
        "write_answer(sys.argv[2], found) if found else open(sys.argv[2], 'w').write('unsat')"
    )
    assert graded(tmp_path, {"color.py": program}, plan=plan)["score"] == 30
    assert "`python color.py 2 OUTPUT INPUT`" in handout(plan)
    other_words = replace(plan, assignment=replace(plan.assignment, no_answer="No answer"))
    assert graded(tmp_path, {"color.py": program}, plan=other_words)["score"] < 30


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("[tasks.dfsb]\ncommand = 'dfsb.py {input}'", "{output}"),
        ("[tasks.dfsb]\n[tasks.ac3]", "tasks.ac3 belongs to the form"),
    ],
)
def test_a_bad_setting_is_explained(tmp_path, text, words):
    with pytest.raises(InputError, match=words):
        load_assignment(write(tmp_path, {"a.toml": "form = 'programs'\n" + text}) / "a.toml")


def test_a_canvas_download_of_programs(tmp_path):
    files = {
        f"doe_1_1{n}_{name.replace('.py', '-2.py')}": text
        for n, (name, text) in enumerate(FILES.items())
    }
    write(tmp_path / "in", files | {"roe_2_20_dfsb.py": ALWAYS})
    options = ("--assignment", "programs", "--task", "dfsb_plus")
    assert cspgrade("grade", tmp_path / "in", "--out", tmp_path, *options).returncode == 0
    assert gradebook(tmp_path) == {"1": "40", "2": "0"}


@pytest.mark.parametrize("start", ["import os, numpy", "def show(graph)\n    pass"])
def test_an_error_in_what_a_program_never_uses_costs_nothing(tmp_path, start):
    result = graded(tmp_path, {"dfsb.py": f"{start}\n{FILES['dfsb.py']}"}, "dfsb")
    assert (result["score"], result["notices"][-1]["line"]) == (30, 1)
