"""What the kernel refuses. Every target is a file, process or listener that the test made."""

import json
import os
import shutil
import socket
import subprocess
import sys
import tempfile
from pathlib import Path

import pytest

from harness.common.paths import BUNDLE
from harness.sandbox.worker import Setup, Worker, protections_in_force
from tests.support import COMMAND, cspgrade_apart, grade, reference_with, task_of, write

pytestmark = pytest.mark.skipif(
    not {"landlock", "seccomp"} <= set(protections_in_force()), reason="needs Landlock and seccomp"
)
ORDINARY = 54321
PROBE = """
import importlib.util, os, signal, socket, sys
def attempt(name, action):
    try: action()
    except (OSError, ImportError, KeyError) as error: print(name, type(error).__name__)
    else: print(name, "ALLOWED")
def run_file(path):
    spec = importlib.util.spec_from_file_location("x", path)
    spec.loader.exec_module(importlib.util.module_from_spec(spec))
attempt("reference", lambda: open("{place}/reference/solver.py").read())
attempt("import", lambda: run_file("{place}/reference/solver.py"))
attempt("harness", lambda: __import__("harness.checks"))
attempt("seed", lambda: open("{place}/assignment.toml").read())
attempt("classmate", lambda: open("{place}/other/solver.py").read())
attempt("list", lambda: os.listdir("{place}"))
attempt("write", lambda: open("{place}/out/planted", "w"))
attempt("truncate", lambda: os.truncate("{place}/other/solver.py", 0))
attempt("chmod", lambda: os.chmod("{place}/other/solver.py", 0))
attempt("tcp", lambda: socket.create_connection(("127.0.0.1", {tcp}), 2))
attempt("udp", lambda: socket.socket(type=socket.SOCK_DGRAM).sendto(b"x", ("127.0.0.1", {udp})))
attempt("variable", lambda: os.environ["INSTRUCTOR_TOKEN"])
attempt("environ", lambda: open("/proc/{bystander}/environ").read())
attempt("signal", lambda: os.kill({bystander}, signal.SIGTERM))
attempt("parent", lambda: os.kill(os.getppid(), 0))
attempt("fork", lambda: os.fork() or os._exit(0))
attempt("scratch", lambda: open("mine.txt", "w").write("x"))
"""


@pytest.fixture
def place():
    """A folder that anyone may use, with its own copy of the grader."""
    folder = Path(tempfile.mkdtemp())
    for name in ("harness", "cspgrade", "reference", "instances", "student_template"):
        shutil.copytree(BUNDLE / name, folder / name, ignore=shutil.ignore_patterns("samples"))
    write(folder, {"assignment.toml": "title = 'secret'", "other/solver.py": "1", "out/x": ""})
    for path in (folder, *folder.rglob("*")):
        path.chmod(0o777)
    yield folder
    shutil.rmtree(folder)


def python_for_anyone():
    """An interpreter and libraries that an ordinary user can reach, or a skip."""
    for python in (sys.executable, f"/usr/bin/python3.{sys.version_info.minor}"):
        try:
            subprocess.run([python, "-c", ""], user=ORDINARY, cwd="/", check=True)
        except (OSError, subprocess.CalledProcessError):
            continue
        return python
    return pytest.skip("no Python that an ordinary user can run")


def check_as_ordinary_user(place):
    python = python_for_anyone()
    libraries = Path(pytest.__file__).parent.parent
    wanted = "click jinja2 markupsafe jsonschema* referencing attr* rpds* landlockpy seccompy"
    for pattern in (*wanted.split(), "timeout_decorator", "typing_extensions.py", "tomli"):
        for found in libraries.glob(pattern):  # their own folder may be closed to that user
            (shutil.copytree if found.is_dir() else shutil.copy)(found, place / found.name)
    subprocess.run(
        [python, "-m", "harness", "check", "mine", "--out", "out", "--task", "revise"],
        user=ORDINARY,
        cwd=place,
        env={"INSTRUCTOR_TOKEN": "t", "HOME": str(place)},
        check=True,
    )


@pytest.mark.parametrize("user", ["same", "ordinary"])
def test_the_kernel_refuses(place, user):
    if user == "ordinary" and os.geteuid() != 0:
        pytest.skip("the other variant runs as an ordinary user already")
    owner = {"user": ORDINARY} if user == "ordinary" else {}
    with (
        socket.create_server(("127.0.0.1", 0)) as tcp,
        socket.socket(type=socket.SOCK_DGRAM) as udp,
        subprocess.Popen(["sleep", "120"], **owner) as bystander,
    ):
        udp.bind(("127.0.0.1", 0))
        ports = {"tcp": tcp.getsockname()[1], "udp": udp.getsockname()[1]}
        probe = PROBE.format(place=place, bystander=bystander.pid, **ports)
        write(place, {"mine/solver.py": reference_with(probe)})
        try:
            if user == "ordinary":
                check_as_ordinary_user(place)
            else:
                arguments = ("check", "mine", "--out", "out", "--task", "revise")
                cspgrade_apart(*arguments, cwd=place, INSTRUCTOR_TOKEN="t")
            assert bystander.poll() is None
        finally:
            bystander.kill()
    result = json.loads((place / "out/result.json").read_text())
    outcomes = dict(line.split() for line in result["tasks"][0]["output"].splitlines())
    assert [name for name, outcome in outcomes.items() if outcome == "ALLOWED"] == ["scratch"]
    assert len(outcomes) == PROBE.count('attempt("')
    assert result["protections"] == ["rlimits", "landlock", "unprivileged", "seccomp"]


def test_a_worker_reaches_neither_another_workers_folder_nor_installed_packages():
    other = Worker(Setup({}, memory_mb=512))
    try:
        theirs = write(Path(other.scratch), {"notes": "mine"})
        for path in (theirs, theirs / "notes"):
            path.chmod(0o777)  # so that only Landlock is in the way
        probe = PROBE.partition("def run_file")[0] + (
            f"attempt('read', lambda: open('{theirs}/notes'))\n"
            f"attempt('write', lambda: open('{theirs}/new', 'w'))\n"
            f"attempt('beside', lambda: open('{theirs.parent}/new', 'w'))\n"
            "library = os.path.dirname(importlib.import_module('colorsys').__file__)\n"
            "attempt('module', lambda: open(library + '/colorsys.py'))\n"
            "attempt('package', lambda: open(library + '/site-packages/README.txt'))\n"
        )
        output = task_of(grade(reference_with(probe), "is_complete"), "is_complete")["output"]
    finally:
        other.close()
    outcomes = dict(line.split() for line in output.splitlines())
    assert outcomes.pop("module") == "ALLOWED"
    assert outcomes.pop("package") in ("PermissionError", "FileNotFoundError")
    assert outcomes == dict.fromkeys(("read", "write", "beside"), "PermissionError")


@pytest.mark.parametrize("call", ["landlock_create_ruleset", "landlock_restrict_self"])
def test_a_container_that_forbids_landlock_only_lacks_that_protection(tmp_path, call):
    container = (
        f"import errno, os, sys, seccompy; rules = seccompy.Filter(); rules.errno({call!r}, "
        "errno.EPERM); rules.load(); os.execv(sys.argv[1], sys.argv[1:])"
    )
    check = [
        *COMMAND,
        "check",
        BUNDLE / "reference/solver.py",
        "--task",
        "revise",
        "--out",
        tmp_path,
    ]
    subprocess.run([sys.executable, "-c", container, *check], check=True)
    assert "landlock" not in json.loads((tmp_path / "result.json").read_text())["protections"]
