"""Ordinary accidents, through both kinds of worker."""

import json
import os
import subprocess
import uuid
from contextlib import suppress
from dataclasses import replace
from unittest.mock import Mock

import psutil
import pytest

from harness.assignment.settings import Limits
from harness.feedback import smallest
from harness.running.asking import Session, Solver
from harness.sandbox.inside.calls_format import Watch
from harness.tasks.template import FUNCTIONS
from tests.support import (
    COMMAND,
    ROOT,
    as_submission,
    built_in,
    cspgrade_apart,
    eventually,
    failure_of,
    grade,
    is_gone,
    line_of,
    reference_with,
    scores,
    task_of,
    write,
)

pytestmark = pytest.mark.usefixtures("either_worker")
BRISK = Limits(seconds_per_call=0.5, seconds_to_import=0.5, memory_mb=256)
RETRYING = "while True:\n        try:\n            while True: pass  # here\n        except: pass"
# The body of a function, the status, words of the message, and whether any worker knows the line.
ACCIDENTS = {
    "exception": ("return {}['x']", "crashed", "KeyError", True),
    "loop": ("while True: pass", "timeout", "CPU time", True),
    "loop with bare except": (RETRYING, "timeout", "CPU time", True),
    "built-in call": ("sum(range(10**12))", "timeout", "CPU time", False),
    "sleep": ("time.sleep(9999)", "timeout", "sleeping", True),
    "allocation": ("[bytes([1]) * 10**6 for _ in itertools.count()]", "crashed", "memory", False),
    "slow allocation": ("[[n] for n in itertools.count()]", "crashed", "memory", False),
    "recursion": ("sys.setrecursionlimit(10**9); is_complete(csp)", "crashed", "recurs", True),
    "exit": ("sys.exit(0)", "crashed", "exit", True),
    "hard exit": ("os._exit(0)", "crashed", "exit status 0", True),
    "segfault": ("import ctypes; ctypes.string_at(0)", "crashed", "SIGSEGV", True),
    "input": ("input('?')", "crashed", "input()", True),
    "huge message": ("raise ValueError('\\ud800' * 10**7)", "crashed", "ValueError: \\ud800", True),
    "disk": (
        "[pathlib.Path(str(n)).write_bytes(bytes(10**7)) for n in range(12)]; time.sleep(9)",
        "crashed",
        "disk",
        False,
    ),
}


@pytest.fixture(autouse=True)
def _little_shrinking(monkeypatch):
    monkeypatch.setattr(smallest, "FATAL_SHRINK_SECONDS", 0.2)


def is_complete_doing(body):
    imports = "import itertools, os, pathlib, subprocess, sys, time\nhonest = is_complete\n"
    return reference_with(f"{imports}def is_complete(csp):\n    {body}  # here\n")


@pytest.mark.parametrize("name", ACCIDENTS)
def test_an_accident_costs_its_task_alone(name, either_worker):
    body, status, words, line_is_known = ACCIDENTS[name]
    source = is_complete_doing(body.replace("  # here", "  # HERE"))
    # New memory is slow to come on some machines, and must not race the clock.
    limits = replace(BRISK, seconds_per_call=5, memory_mb=128) if words == "memory" else BRISK
    result = grade(source, "is_complete", "count_conflicts", limits=limits)
    check = failure_of(result, "is_complete")
    assert scores(result) == {"is_complete": 0, "count_conflicts": 3}
    assert (check["status"], words in check["message"]) == (status, True), check["message"]
    assert len(json.dumps(result)) < 20_000
    if line_is_known or either_worker == "fork":
        assert check["line"] == line_of(source, "# HERE" if "HERE" in source else "# here")
        assert f"solver.py line {check['line']}" in check["message"]


@pytest.mark.parametrize(
    "statement",
    ["input()", "exit()", "sys.exit(1)", "1 / 0", "while True: pass", "os._exit(0)", "import gone"],
)
def test_what_was_defined_before_trouble_at_the_top_level_is_graded(statement):
    source = reference_with(f"import os, sys\n{statement}  # here")
    result = grade(source, "revise", limits=BRISK)
    assert result["score"] == 8
    assert f"line {line_of(source, '# here')}" in result["notices"][0]["text"]


def test_a_hang_in_a_built_in_call_at_the_top_level_is_skipped():
    assert grade(reference_with("sum(range(10**12))"), "revise", limits=BRISK)["score"] == 8


@pytest.mark.parametrize(
    "printing",
    [
        "[print('start' + 'x' * 10**4) for _ in range(140)]",
        "[os.write(1, b'start\\xff\\x00' * 200) for _ in range(1000)]",
        "sys.stdout.buffer.write(b'start' * 300_000)",
        "print('start \\ud800', file=sys.stderr)",
    ],
)
def test_printing_loses_nothing(printing):
    result = grade(is_complete_doing(f"{printing}; return honest(csp)"), "is_complete")
    output = task_of(result, "is_complete")["output"]
    assert result["score"] == 2
    assert output.startswith("start")
    assert len(output) < 20_000


def test_no_child_process_is_left_running():
    mark = uuid.uuid4().hex
    child = f"[sys.executable, '-c', 'import time; time.sleep(99)', '{mark}']"
    source = reference_with(
        f"import subprocess, sys\nsubprocess.Popen({child}, start_new_session=True)"
    )
    assert grade(source, "revise")["score"] == 8
    processes = lambda: psutil.process_iter(["cmdline"])  # noqa: E731
    assert eventually(lambda: not any(mark in (p.info["cmdline"] or ()) for p in processes()), 5)


def test_threads_and_deep_recursion_are_fine():
    source = is_complete_doing("return honest(csp)") + (
        "import threading\n"
        "thread = threading.Thread(target=print); thread.start(); thread.join()\n"
        "(lambda f: f(f, 2800))(lambda f, n: n and f(f, n - 1))\n"
        "import decimal, fractions, hashlib, logging, tempfile, dataclasses, xml.dom.minidom\n"
        "open('notes.txt', 'w').write('scratch is writable')\n"
    )
    result = grade(source, "is_complete")
    assert (result["score"], result["notices"]) == (2, [])


def test_an_assignment_can_allow_numpy():
    source = reference_with("""
        import numpy
        honest = count_conflicts
        def count_conflicts(*arguments): return numpy.array([honest(*arguments)]).sum()
    """)
    allowed = grade(source, "count_conflicts", packages=("numpy",))
    assert (allowed["score"], allowed["notices"]) == (3, [])
    assert "numpy" in grade(source, "count_conflicts")["notices"][0]["text"]


def test_folders_and_temporary_files_work_in_the_scratch_folder():
    source = reference_with("""
        import os, pathlib, shutil, tempfile
        os.makedirs("logs/today", exist_ok=True)
        with tempfile.TemporaryDirectory() as folder, tempfile.NamedTemporaryFile("w") as file:
            shutil.copy2(file.name, folder)
            os.rename(shutil.copy(file.name, "copy"), "logs/today/moved")
        (pathlib.Path.home() / ".cache").mkdir()
        (pathlib.Path.home() / ".cache").chmod(0o700)
        shutil.rmtree("logs")
    """)
    result = grade(source, "is_complete")
    assert (result["score"], result["notices"]) == (2, [])


def test_endless_folders_are_stopped_and_removed(monkeypatch):
    monkeypatch.setattr(smallest, "FATAL_SHRINK_SECONDS", 0)
    body = "print(os.environ['HOME'])\n    while True: os.mkdir('d'); os.chdir('d')"
    task = task_of(grade(is_complete_doing(body), "is_complete"), "is_complete")
    assert "disk" in task["checks"][0]["message"]
    assert not os.path.exists(task["output"].split()[0])


def test_a_hang_that_holds_much_memory_is_a_hang(monkeypatch):
    monkeypatch.setattr(smallest, "FATAL_SHRINK_SECONDS", 0)
    limits = Limits(seconds_per_call=2, memory_mb=256)  # the table is filled early in that time
    source = is_complete_doing("table = b'x' * (120 << 20)\n    while True: pass")
    failure = failure_of(grade(source, "is_complete", limits=limits), "is_complete")
    assert failure["status"] == "timeout"


def test_an_allowed_package_may_want_a_cache_folder():
    source = reference_with("import matplotlib.pyplot, importlib.metadata as m; m.version('numpy')")
    result = grade(source, "is_complete", packages=("matplotlib",))
    assert (result["score"], result["notices"]) == (2, [])


@pytest.mark.parametrize(("code", "status"), [("VALUE = 1", 0), ("raise OSError('broken')", 3)])
def test_a_package_imports_from_a_closed_folder_or_is_the_graders_fault(tmp_path, code, status):
    record = "tool/__init__.py,,\ntool/data,,\n"
    own_data = "\nimport pathlib; (pathlib.Path(__file__).resolve().parent / 'data').read_text()"
    files = {
        "lib/tool/__init__.py": code + own_data,
        "lib/tool/data": "",
        "lib/tool-1.dist-info/METADATA": "Name: tool\nVersion: 1\n",
        "lib/tool-1.dist-info/RECORD": record,
        "assignment.toml": "packages = ['tool']\n[tasks.is_complete]",
        "solver.py": is_complete_doing("import tool; return tool.VALUE and honest(csp)")
        + "\nimport tool",
    }
    write(tmp_path, files).chmod(0o700)
    ran = cspgrade_apart("check", cwd=tmp_path, PYTHONPATH=f"{ROOT}{os.pathsep}{tmp_path / 'lib'}")
    assert ran.returncode == status, ran.stdout


def test_a_worker_in_a_built_in_call_ends_with_a_killed_grader(tmp_path):
    source = is_complete_doing("sum(range(10**13))")
    write(tmp_path, {"solver.py": source, "a.toml": "[limits]\nseconds_per_call = 99"})
    command = [*COMMAND, "check", tmp_path, "--assignment", tmp_path / "a.toml"]
    with subprocess.Popen([*command, "--task", "is_complete", "--out", tmp_path]) as grader:

        def busy():
            family = psutil.Process(grader.pid).children(recursive=True)
            with suppress(psutil.Error):
                return [one for one in family if one.cpu_times().user > 0.7]

        (worker,) = eventually(busy)
        grader.kill()
    assert eventually(lambda: is_gone(worker), 10)


def test_a_process_that_cannot_be_looked_at_is_no_obstacle(monkeypatch):
    monkeypatch.setattr(psutil.Process, "cwd", Mock(side_effect=OSError(5, "I/O error")))
    assert grade(reference_with(""), "is_complete")["score"] == 2


@pytest.mark.parametrize(
    "start",
    [
        "import random",
        "import os, random as r; random = r",
        "from random import random as f\nclass random: random = f",
    ],
)
def test_a_call_draws_the_same_numbers_whatever_came_before(start):
    source = f"{start}\ndef is_complete(csp): raise ValueError(random.random())"
    solver = Solver(as_submission(source).sources["solver.py"], built_in().assignment.limits)
    case = built_in().cases("is_complete")["states"][0]
    with Session(solver) as session:
        first, second = session.ask(FUNCTIONS["is_complete"], [case, case], Watch.NOTHING, 1)
    assert first.failure.message == second.failure.message != ""


def test_resolving_a_path_strictly_fails_only_if_it_is_missing():
    source = reference_with("""
        import colorsys, os, pathlib
        open("here", "w").close()
        library = colorsys.__file__
        for path in ("here", library, "absent", "absent/../here", library + "x"):
            try:
                print(pathlib.Path(path).resolve(strict=True).is_file())
            except FileNotFoundError:
                print("missing")
        print(os.path.realpath(b"absent").endswith(b"absent"))
    """)
    output = task_of(grade(source, "is_complete"), "is_complete")["output"]
    assert output.split() == ["True", "True", "missing", "missing", "missing", "True"]
