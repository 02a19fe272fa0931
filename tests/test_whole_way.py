"""From an installed wheel to an uploadable gradebook, by the commands of the guides."""

import json
import os
import re
import subprocess
import sys
import sysconfig
import venv
import zipfile
from pathlib import Path
from xml.etree import ElementTree

import pip
import pytest
import yaml

from tests.support import REFERENCE, ROOT, UNCOMPILED, reference_with, write, wrong, zipped

EXPORT = "Student,ID,CSP Homework (7)\nPoints Possible,,50\nDoe,1,{}\nRoe,2,{}\nPoe,3,\n"


class Environment:
    def __init__(self, folder):
        venv.create(folder, symlinks=True)
        (self._packages,) = folder.glob("lib/*/site-packages")
        (self._packages / "pip").symlink_to(Path(pip.__file__).parent)
        (folder / "bin/pip").write_text('#!/bin/sh\nexec python -m pip "$@"\n')
        (folder / "bin/pip").chmod(0o755)
        self.variables = os.environ | {"PATH": f"{folder / 'bin'}:{os.environ['PATH']}"}
        self.variables |= UNCOMPILED
        self.variables.pop("PYTHONPATH", None)

    def borrow_libraries(self):
        """From the tests' own environment, which spares installing them once more."""
        (self._packages / "borrowed.pth").write_text(sysconfig.get_path("purelib"))

    def run(self, command, cwd, status=0, **variables):
        ran = subprocess.run(
            command,
            shell=True,
            cwd=cwd,
            env=self.variables | variables,
            capture_output=True,
            text=True,
        )
        assert ran.returncode == status, ran.stdout + ran.stderr
        return ran.stdout


def everything_in(folder):
    for path in folder.rglob("*"):
        if path.suffix == ".whl":
            with zipfile.ZipFile(path) as wheel:
                yield from ((name, wheel.read(name)) for name in wheel.namelist())
        elif path.is_file():
            yield path.name, path.read_bytes()


@pytest.mark.skipif(os.name != "posix", reason="uses a POSIX shell")
def test_the_whole_way(tmp_path):
    build = [sys.executable, "-m", "build", "--wheel", "--no-isolation", "-o", tmp_path, ROOT]
    subprocess.run(build, check=True, capture_output=True)
    instructor = Environment(tmp_path / "instructor")
    instructor.run("pip install -q --no-deps cspgrade-*.whl", tmp_path)
    instructor.borrow_libraries()
    assert "Graded 18 submissions" in instructor.run("cspgrade demo --task revise", tmp_path)
    alike = (tmp_path / "cspgrade-demo/similarity/similarity.csv").read_text().split()[1:]
    assert sum(float(row.split(",")[2]) >= 0.2 for row in alike) == 1

    course, kit = tmp_path / "course", tmp_path / "kit"
    instructor.run("cspgrade init course", tmp_path)
    instructor.run("cspgrade init course", tmp_path, status=2)
    instructor.run("cspgrade kit --out ../kit", course)
    seed = re.search(rb"seed = (\d{19})", (course / "assignment.toml").read_bytes())[1]
    (secret_cases,) = course.glob("cases/*")
    for name, content in everything_in(kit):
        assert not re.search("reference|samples|" + secret_cases.name, name)
        assert seed not in content
        assert b"def extend_consistent" not in content

    student = Environment(tmp_path / "student")
    workflow = kit / ".github/workflows/check.yml"
    validate = [sys.executable, "-m", "check_jsonschema", "--builtin-schema", "github-workflows"]
    subprocess.run([*validate, workflow, ROOT / ".github/workflows/ci.yml"], check=True)
    steps = yaml.safe_load(workflow.read_text())["jobs"]["check"]["steps"]
    install, check = (step["run"] for step in steps if "run" in step)
    student.run(install, kit)
    assert not re.search("matplotlib|numpy|pytest|watchfiles", student.run("pip list", kit))
    assert "experiment" in student.run("cspgrade --help", kit)
    assert "pip install matplotlib" in student.run(
        "cspgrade experiment coloring --out x 2>&1", kit, status=2
    )
    assert "Score: 0 / 100" in student.run("cspgrade check", kit, status=1)
    student.run("cspgrade grade . --out x", kit, status=2)

    slip = wrong("revise/first_clash")
    write(kit, {"solver.py": slip})
    log = student.run(check, kit, status=1, GITHUB_STEP_SUMMARY=str(tmp_path / "summary"))
    line = re.search(r"::error file=solver.py,line=(\d+),title=revise.removal::revise removed", log)
    assert int(line[1]) > slip[: slip.index("def revise")].count("\n")
    assert "Fix revise first" in (tmp_path / "summary").read_text()
    public = json.loads((kit / steps[-1]["with"]["path"] / "result.json").read_text())

    student.borrow_libraries()
    wanted = student.run("pip install --dry-run -r requirements.txt", kit)
    assert all(f"satisfied: {name}" in wanted for name in ("pytest", "watchfiles"))
    assert "matplotlib" not in wanted
    student.run("python -m pytest -k 'revise or is_complete' --junitxml=junit.xml", kit, status=1)
    cases = ElementTree.parse(kit / "junit.xml").iter("testcase")
    failures = {case.get("name"): case.findtext("failure") for case in cases}
    assert failures.pop("test[is_complete.answer]") is None
    message = public["tasks"][3]["checks"][0]["message"]
    assert [message in " ".join(text.split()) for text in failures.values()] == [True]

    write(kit, {"solver.py": reference_with("print('mine')"), "q.txt": "6"})
    assert "Score: 100 / 100" in student.run("cspgrade check", kit)
    names = ("CLASSROOM", "ASSIGNMENT", "SUBMISSION_TAG", "COMMIT_URL", "RELEASE_URL")
    checkout = write(
        tmp_path / "checkout", {"solver.py": wrong("ac1/single_sweep"), "json.py": "1 / 0"}
    )
    student.run(f"python {kit}/checker/autograder.py", checkout, **dict.fromkeys(names, "x"))
    posted = json.loads((checkout / "result.json").read_text())
    assert (posted["score"], posted["max-score"], len(posted["tests"])) == (95, 100, 15)
    assert "Solved and verified" in student.run("cspgrade solve q.txt", kit)
    student.run("cspgrade experiment futoshiki --sizes 3 --trials 1 --out lab", kit)

    download = {
        "doe_1_11_solver.py": REFERENCE,
        "roe_2_12_solver-1.py": reference_with("def ac1(csp): return True"),
    }
    write(course, {"submissions.zip": zipped(download), "export.csv": EXPORT.format("", "")})
    options = "--out graded --gradebook export.csv --column 'CSP Homework'"
    assert "Poe 3" in instructor.run(f"cspgrade grade submissions.zip {options}", course)
    assert (course / "graded/upload/export.csv").read_text() == EXPORT.format("50", "47.5")
    assert all(seed not in content for _, content in everything_in(course / "graded"))
    assert (
        json.loads((course / "graded/students/1/result.json").read_text())["cases"]
        != public["cases"]
    )
