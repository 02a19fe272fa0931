"""A real scheduler and two worker processes, all on loopback."""

import json
import os
import subprocess
import sys

import pytest

from harness.common.errors import InputError
from harness.course.cluster import connect
from harness.sandbox.worker import protections_in_force
from tests.course.test_class_run import gradebook
from tests.support import COMMAND, ROOT, cspgrade, eventually, reference_with, write, wrong

DASK = [sys.executable, "-m", "dask"]


@pytest.fixture
def cluster(tmp_path):
    info = tmp_path / "cluster" / "scheduler.json"
    info.parent.mkdir()
    local = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
    local += ["--scheduler-file", str(info)]
    quiet = {"stderr": subprocess.DEVNULL, "cwd": info.parent}
    quiet["env"] = os.environ | {"PYTHONPATH": str(ROOT)}
    processes = [subprocess.Popen([*DASK, "scheduler", "--port", "0", *local], **quiet)]
    try:
        for _ in range(2):
            worker = [*DASK, "worker", "--nthreads", "1", "--no-nanny", *local]
            processes.append(subprocess.Popen(worker, **quiet))
        assert eventually(lambda: info.exists() and info.read_text().endswith("}"))
        yield json.loads(info.read_text())["address"], processes
    finally:
        for process in processes:
            process.kill()
            process.wait()


def test_a_cluster_gives_the_local_scores_even_if_a_worker_is_killed(cluster, tmp_path):
    address, (scheduler, *workers) = cluster
    slow = "\nimport time; time.sleep(0.1)"
    sources = [reference_with(""), wrong("revise/first_clash"), wrong("ac1/calls_ac3"), "x ="]
    folder = write(tmp_path / "in", {f"s{n}.py": sources[n % 4] + slow for n in range(8)})
    arguments = ["grade", str(folder), "--task", "revise", "--task", "ac1", "--out"]
    remote = tmp_path / "remote"
    with subprocess.Popen([*COMMAND, *arguments, str(remote), "--scheduler", address]) as run:
        assert eventually(lambda: len(list(remote.glob("students/*/result.json"))) >= 2)
        assert run.poll() is None
        workers[0].kill()
    assert run.returncode == 0
    assert cspgrade(*arguments, tmp_path / "local").returncode == 0
    assert gradebook(remote) == gradebook(tmp_path / "local")
    assert set(gradebook(remote).values()) == {"13", "5", "12", "0"}
    for path in remote.glob("students/*/result.json"):
        assert json.loads(path.read_text())["protections"] == protections_in_force()

    lost = [*COMMAND, *arguments, str(tmp_path / "lost"), "--scheduler", address]
    with subprocess.Popen(lost, stderr=subprocess.PIPE, text=True) as run:
        assert eventually(lambda: list(tmp_path.glob("lost/students/*/result.json")))
        scheduler.kill()
        words = run.communicate(timeout=90)[1]
    assert (run.returncode, "was lost" in words, "Traceback" in words) == (3, True, False), words


def test_a_cluster_without_a_worker_is_explained(monkeypatch):
    from distributed import LocalCluster

    monkeypatch.setattr("harness.course.cluster.WORKER_WAIT_SECONDS", 0.2)
    local = {"host": "127.0.0.1", "protocol": "tcp://", "dashboard_address": "127.0.0.1:0"}
    with (
        LocalCluster(n_workers=0, processes=False, **local) as empty,
        pytest.raises(InputError, match="with a worker"),
    ):
        connect(empty.scheduler_address)
