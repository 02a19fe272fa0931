"""A notebook is read as Jupyter runs it."""

import pytest

from harness.common.paths import TEMPLATE
from harness.intake.magics import without_magics
from harness.intake.sources import read_path
from tests.intake.test_submission import graded, notebook, notices
from tests.support import write

WORK = "def revise(csp, xi, xj):\n    return 'work'\n"
OLD = "def revise(csp, xi, xj):\n    return 'old'\n"


@pytest.mark.parametrize(
    "code",
    [
        "a = (7\n    %b)",
        "a = 7 \\\n%b",
        "a = (7\n  != 8,\n  '(')",
        "a = [  # )\n 7\n %b]",
        "a = '''\n%d of them\n!look\nwhy?\nb = %s\n'''",
        'a = """ \\""" \'\'\'\n%s\n"""',
        "a = 'one\\\n%s'",
        "a = b %c",
        "a %=b",
        "a = b !=c",
        "# why?",
    ],
)
def test_python_stays_as_it_is_and_a_magic_after_it_goes(code):
    assert without_magics(f"{code}\n%pwd") == f"{code}\npass  # %pwd"


def test_a_magic_opens_no_string_and_what_it_assigns_is_kept():
    names = {}
    exec(without_magics("!echo it's (\n!pip install \\\n  a b\npip install c\n%time n = 3"), names)
    assert names["n"] == 3


def writing(name, code):
    return f"%%writefile {name}\n{code}"


CELLS = {
    "an old try": (
        [WORK, writing("old.py", OLD)],
        "Cell 3 of {} was left out: it only writes old.py",
    ),
    "timeit": ([WORK, "%%timeit\n" + OLD], "keeps nothing that %%timeit defines"),
    "python": ([WORK, "%%python3\n" + OLD], "keeps nothing that %%python3 defines"),
    "stacked": ([WORK, "# a title\n%%capture\n" + writing("old.py", OLD)], "only writes old.py"),
    "solver": ([writing("solver.py", WORK)], "solver.py was read as it is written by cell 2"),
    "tried out": ([writing("/content/solver.py", WORK), "import solver"], "no other cell of {}"),
    "twice alike": ([WORK + "\nrevise(1, 2, 3)", writing("solver.py", WORK)], "by cell 3"),
    "anew": (
        [writing("solver.py", OLD), writing("solver.py", WORK)],
        "cell 3 writes solver.py anew",
    ),
    "appended": ([writing("solver.py", WORK), writing("-a solver.py", "X = 1")], "cells 2 and 3"),
    "imported": ([writing("arcs.py", WORK), "from arcs import *"], "arcs.py was read"),
    "run": ([writing("arcs.py", WORK), "%run arcs.py"], "arcs.py was read"),
    "never imported": (["import random", writing("arcs.py", WORK)], "arcs.py was read"),
}


@pytest.mark.parametrize("named_directly", [False, True])
@pytest.mark.parametrize("name", ["solver.ipynb", "hw.ipynb"])
@pytest.mark.parametrize(("cells", "note"), CELLS.values(), ids=list(CELLS))
def test_the_work_is_found_and_the_rest_is_named(tmp_path, cells, note, name, named_directly):
    write(tmp_path, {name: notebook(*cells), "solver.py": (TEMPLATE / "solver.py").read_text()})
    submission = read_path(tmp_path / name if named_directly else tmp_path)
    code = "".join(submission.sources["solver.py"].files.values())
    assert (WORK in code, OLD in code) == (True, False)
    assert note.format(name) in " ".join(submission.notes)


def test_a_file_that_was_handed_in_goes_before_the_cell_that_writes_it(tmp_path):
    write(tmp_path, {"solver.py": WORK, "solver.ipynb": notebook(writing("solver.py", OLD))})
    submission = read_path(tmp_path)
    assert submission.sources["solver.py"].files == {"solver.py": WORK}
    assert "not the other one that is written by cell 2" in submission.notes[0]


def test_work_that_jupyter_would_not_keep_is_named(tmp_path):
    result = graded(tmp_path, {"solver.ipynb": notebook("%%script python\n" + WORK)})
    assert "Cell 2 of solver.ipynb was left out" in notices(result)


def test_a_written_helper_is_imported_when_the_solver_runs(tmp_path):
    solver = "from count import done\ndef is_complete(csp):\n    return done(csp)"
    helper = "def done(csp):\n    return len(csp.assignment) == len(csp.variables)"
    files = {"hw.ipynb": notebook(writing("count.py", helper), writing("solver.py", solver))}
    result = graded(tmp_path, files, "is_complete")
    assert result["score"] == result["max_score"]
