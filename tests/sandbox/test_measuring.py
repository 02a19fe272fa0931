"""A measurement that fails is made another way, or is the grader's error."""

import errno
import os
import shutil
import subprocess
import sys
import tempfile
import time
from contextlib import closing, contextmanager
from types import SimpleNamespace

import psutil
import pytest

from harness.common.errors import SandboxError
from harness.sandbox import meter, reaper, worker
from harness.sandbox.inside import scratch
from harness.sandbox.worker import Request, Setup, Worker
from tests.support import ROOT, eventually, grade, reference_with, task_of, write

LINUX = pytest.mark.skipif(sys.platform != "linux", reason="needs Linux")
IN_A_CONTAINER = """
import os, sys
from harness.sandbox.worker import Request, Setup, Worker
for code in sys.argv[1:]:
    worker = Worker(Setup({"p.py": "import os, time\\n" + code}, 512), collect=("answer", 9))
    body = {"file": "p.py", "arguments": [], "seed": 0, "depth": 0, "inputs": {}}
    (reply,) = worker.exchange([Request("program", 5, body)])
    worker.close()
    print(reply.failure and reply.failure.kind, worker.collected, os.path.exists(worker.scratch))
"""
CLOSED = "os.mkdir('logs', 0o300); os.umask(0o777); open('answer', 'w').write('42')\n"
TIDY = CLOSED + "time.sleep(0.1)"
FLOOD = CLOSED + "for n in range(7): open(f'logs/{n}', 'w').truncate(10**7)\ntime.sleep(9)"


def started(code, **options):
    return closing(Worker(Setup({"p.py": code}, 512), **options))


def run(one, seconds=5):
    body = {"file": "p.py", "arguments": [], "seed": 0, "depth": 0, "inputs": {}}
    return one.exchange([Request("program", seconds, body)])[0]


def failing(error):
    def fail(*arguments, **options):
        raise error

    return fail


@pytest.mark.skipif(not shutil.which("setpriv") or os.geteuid(), reason="needs root and setpriv")
@pytest.mark.parametrize("also", ["", ",-dac_read_search,-fowner", ",-setuid", ",-all"])
def test_root_without_its_rights_measures_reads_and_removes_the_folder(tmp_path, also):
    command = ["setpriv", f"--bounding-set=-dac_override{also}", sys.executable, "-c"]
    variables = os.environ | {"PYTHONPATH": str(ROOT), "TMPDIR": str(tmp_path)}
    said = subprocess.check_output(
        [*command, IN_A_CONTAINER, TIDY, FLOOD], env=variables, text=True
    )
    assert said.splitlines() == ["None b'42' False", "disk b'42' False"]


@LINUX
@pytest.mark.parametrize("size", [1, scratch.MAX_SCRATCH_BYTES + 1])
def test_a_path_too_long_for_the_system_is_measured(tmp_path, monkeypatch, size):
    monkeypatch.chdir(tmp_path)
    for _ in range(25):
        os.mkdir("d" * 250)
        os.chdir("d" * 250)
    with open("file", "wb") as file:
        file.truncate(size)
    assert scratch.is_overfull(str(tmp_path)) == (size > 1)
    scratch.remove(str(tmp_path))
    assert not tmp_path.exists()


def test_a_file_that_vanishes_does_not_hide_the_rest(tmp_path, monkeypatch):
    write(tmp_path, {"a": "x", "b": "x", "c": "x"})
    listing = os.scandir

    @contextmanager
    def losing_the_first(folder):
        entries = list(listing(folder))
        (tmp_path / entries[0].name).unlink()
        yield entries

    monkeypatch.setattr(scratch, "MAX_SCRATCH_FILES", 1)
    monkeypatch.setattr(os, "scandir", losing_the_first)
    assert scratch.is_overfull(str(tmp_path))


def test_a_folder_that_cannot_be_measured_leaves_the_task_without_a_score(monkeypatch):
    monkeypatch.setattr(scratch, "_listing", failing(OSError(errno.EIO, "Input/output error")))
    result = grade(reference_with("import time; time.sleep(0.2)"), "is_complete")
    task = task_of(result, "is_complete")
    assert task["score"] is None
    assert "this submission is not the cause: a worker's folder could not be read" in str(task)


def test_a_measurement_is_tried_again():
    outcomes = [lambda: 7, failing(PermissionError())]
    assert meter.measured("folder", lambda: outcomes.pop()()) == 7


def test_an_answer_that_cannot_be_read_is_not_a_missing_answer(monkeypatch):
    with started("open('answer', 'w').write('42')", collect=("answer", 9)) as one:
        run(one)
        with monkeypatch.context() as patch, pytest.raises(SandboxError, match="output file"):
            patch.setattr(os, "open", failing(OSError(errno.EMFILE, "Too many open files")))
            one.close()
    assert not os.path.exists(one.scratch)


@pytest.mark.parametrize(("call", "what"), [("cpu_times", "CPU time"), ("memory_info", "memory")])
def test_a_portable_worker_that_cannot_be_measured_is_ended(monkeypatch, call, what):
    monkeypatch.setenv("CSPGRADE_WORKER", "portable")
    with started("while True: pass") as one:
        monkeypatch.setattr(psutil.Process, call, failing(psutil.AccessDenied()))
        with pytest.raises(SandboxError, match=what):
            run(one)
        assert one.closed


@pytest.mark.parametrize(
    ("code", "kind"), [("while True: pass", "timeout"), ("time.sleep(99)", "waiting")]
)
def test_a_portable_worker_names_its_line_though_the_limit_comes_first(monkeypatch, code, kind):
    monkeypatch.setenv("CSPGRADE_WORKER", "portable")
    with started(f"import time\n{code}") as one:
        failure = run(one, 0.11).failure
    assert (failure.kind, [frame.line for frame in failure.frames]) == (kind, [2])


STARTS = pytest.mark.parametrize(("owner", "name"), [(subprocess, "Popen"), (reaper, "watch")])


@STARTS
def test_a_portable_worker_is_started_again_after_one_refusal(monkeypatch, owner, name):
    monkeypatch.setenv("CSPGRADE_WORKER", "portable")
    real = getattr(owner, name)

    def refusing_once(*arguments, **options):
        monkeypatch.setattr(owner, name, real)
        raise OSError("Internal error")

    monkeypatch.setattr(owner, name, refusing_once)
    with started("open('answer', 'w').write('42')", collect=("answer", 9)) as one:
        run(one)
    assert one.collected == b"42"


@STARTS
def test_a_portable_worker_that_cannot_start_leaves_nothing(monkeypatch, tmp_path, owner, name):
    monkeypatch.setenv("CSPGRADE_WORKER", "portable")
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    monkeypatch.setattr(owner, name, failing(OSError("Internal error")))
    before = set(psutil.Process().children())
    with pytest.raises(SandboxError, match="a worker did not start: Internal error"):
        started("")
    assert not list(tmp_path.iterdir())
    assert set(psutil.Process().children()) <= before


def test_a_portable_workers_children_count_though_one_has_ended(monkeypatch):
    monkeypatch.setenv("CSPGRADE_WORKER", "portable")

    class Child:
        def is_running(self):
            return True

        def memory_info(self):
            return SimpleNamespace(rss=2**40)

        def cpu_times(self):
            return 600, 400

    ended = Child()
    ended.memory_info = ended.cpu_times = failing(psutil.NoSuchProcess(0))
    with started("") as one, monkeypatch.context() as patch:
        link = one._link
        patch.setattr(link, "_descendants", set())
        patch.setattr(psutil.Process, "children", lambda *_, **__: [ended, Child()])
        assert link.memory_bytes() > 2**40
        assert link.cpu_seconds() >= 1000


@LINUX
def test_waiting_for_a_thread_that_works_is_not_sleep(monkeypatch):
    monkeypatch.delenv("CSPGRADE_WORKER", raising=False)
    code = "import threading\nthreading.Thread(target=sum, args=[range(10**12)]).start()"
    with started(code) as one:
        monkeypatch.setattr(one._link, "cpu_seconds", lambda: 0)  # as if it never got its turn
        monkeypatch.setattr(meter, "wall_seconds", lambda limit: -0.5)
        with pytest.raises(SandboxError, match="too busy"):
            run(one, 0.3)


class Ticking:
    """A meter on a made-up clock, whose worker gets so much of a processor."""

    def __init__(self, monkeypatch, folder, share, asleep):
        self.now = 0.0
        monkeypatch.setattr(meter, "time", SimpleNamespace(monotonic=lambda: self.now))
        monkeypatch.setattr(meter.speed, "sample", lambda processor: 0)
        link = SimpleNamespace(
            scratch=str(folder),
            cpu_seconds=lambda: self.now * share,
            memory_bytes=lambda: 0,
            is_waiting=lambda: asleep,
            processor=lambda: None,
        )
        self.meter = meter.Meter(link, 30, 512)

    def after(self, seconds):
        self.now += seconds
        return self.meter.exceeded(1, 0)

    def verdict(self):
        return next(filter(None, (self.after(0.1) for _ in range(1000)))).kind


def test_wall_time_counts_only_against_code_that_sleeps(monkeypatch, tmp_path):
    assert Ticking(monkeypatch, tmp_path, 0.025, asleep=True).verdict() == "waiting"
    with pytest.raises(SandboxError, match="too busy"):
        Ticking(monkeypatch, tmp_path, 0.025, asleep=False).verdict()


def test_a_pause_of_the_grader_is_not_the_students_time(monkeypatch, tmp_path):
    assert Ticking(monkeypatch, tmp_path, 0, asleep=True).after(3600) is None


@LINUX
def test_the_workers_own_alarm_is_no_timeout_on_a_stalled_machine(monkeypatch):
    monkeypatch.delenv("CSPGRADE_WORKER", raising=False)
    for module in (meter, worker):
        monkeypatch.setattr(module, "wall_seconds", lambda limit: 0.1)
    with started("while True: pass") as one, pytest.raises(SandboxError, match="too busy"):
        run(one)


def test_one_look_takes_all_replies_that_are_waiting(either_worker):
    marking = {"file": "p.py", "arguments": [], "seed": 0, "depth": 0, "inputs": {}}
    with started("import time; time.sleep(0.1); open('mark', 'w')") as one:
        for _ in range(20):
            one._streams.send({"requests": [("outline", [])], "wall_seconds": 9})
            time.sleep(0.005)  # so that each comes by itself
        one._streams.send({"requests": [("program", marking)], "wall_seconds": 9})
        assert eventually(lambda: os.path.exists(os.path.join(one.scratch, "mark")))
        assert len(one._streams.receive(1)) >= 20
