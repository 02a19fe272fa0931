"""check --watch, through a student's afternoon."""

import os
import signal
import subprocess

import pytest

from harness.intake.definitions import changed_functions
from harness.intake.submission import Source
from tests.browsing import IN_BROWSER
from tests.support import COMMAND, REFERENCE, ROOT, eventually, write, wrong

pytestmark = IN_BROWSER
CODE = "LIMIT = 1\ndef helper():\n    return LIMIT\ndef f():\n    helper()\n\ndef g():\n    f()\n"


@pytest.mark.parametrize(
    ("old", "new", "changed"),
    [
        ("    f()", "    f(1)", ["g"]),
        ("= 1", "= 2", ["f"]),
        ("\n\n", "\n", []),
        ("LIMIT = 1", "LIMIT = 1\nx = 1", []),
    ],
)
def test_what_changed_is_the_nearest_function(old, new, changed):
    before, after = (Source(files={"solver.py": text}) for text in (CODE, CODE.replace(old, new)))
    assert changed_functions(before, after, ("f", "g")) == changed


def test_each_save_is_checked_and_an_open_report_follows(browser, tmp_path):
    work, log = write(tmp_path / "work", {"solver.py": REFERENCE}), tmp_path / "log"
    command = [*COMMAND, "check", "--watch", "--task", "is_complete", "--task", "revise"]
    variables = os.environ | {"PYTHONPATH": str(ROOT)}

    def round_after(number):
        assert eventually(lambda: log.read_text().count("Watching") == number), log.read_text()
        return log.read_text().split("Watching")[-2]

    with log.open("w") as output:
        process = subprocess.Popen(command, cwd=work, env=variables, stdout=output, stderr=output)
    try:
        assert "Score: 10 / 10" in round_after(1)
        page = browser.new_page()
        page.goto((work / "cspgrade-report/report.html").as_uri())

        write(work, {"solver.py.tmp": wrong("revise/first_clash")})
        (work / "solver.py").rename(work / "solver.py~")
        (work / "solver.py.tmp").rename(work / "solver.py")
        said = round_after(2)
        assert (
            said.index("revise: failed") < said.index("is_complete") < said.index("Score: 2 / 10")
        )
        page.get_by_text("Fix this first").wait_for()

        write(work, {"solver.py": REFERENCE + "def revise(csp, xi,"})
        assert "syntax error" in round_after(3)
        write(work, {"solver.py": REFERENCE})
        assert "revise: ok" in round_after(4)
        page.get_by_text("Nothing to fix").wait_for()
        process.send_signal(signal.SIGINT)
        assert process.wait(60) == 0
    finally:
        process.kill()
