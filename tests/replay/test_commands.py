"""`replay` and `debug`, as users run them, and the player in real Chromium."""

import os
import subprocess

import pytest

from harness.common.paths import TEMPLATE
from tests.browsing import IN_BROWSER, assert_sound
from tests.support import COMMAND, REFERENCE, ROOT, cspgrade, line_of, write, wrong

MARKUP = "</script><img src=x onerror=alert(1)>"
pytestmark = IN_BROWSER[1:]


@pytest.fixture(scope="module")
def out(tmp_path_factory):
    folder = tmp_path_factory.mktemp("replays")
    buggy = wrong("mac_search/keeps_prunings").replace(
        "unassign(variable)", f"unassign(variable)  # {MARKUP}"
    )
    write(folder, {"right/solver.py": REFERENCE, "buggy/solver.py": buggy, "queens": "4"})
    write(folder, {"futoshiki": "0 0\n\n0<0"})
    for name, *words in (
        ("bug", "mac_search", "buggy"),
        ("pair", "ac1", "right", "--beside", "ac3", "--instance", "futoshiki"),
        ("local", "min_conflicts", "right", "--instance", "queens"),
    ):
        ran = cspgrade("replay", *words, "--out", name, cwd=folder)
        assert ran.returncode == 0, ran.stderr
    return folder


def opened(browser, out, name):
    page = browser.new_page()
    page.goto((out / name / "replay.html").as_uri())
    return page


@IN_BROWSER[0]
@pytest.mark.parametrize(
    ("name", "width", "scheme"),
    [("bug", 375, "light"), ("pair", 375, "dark")],
)
def test_the_page_is_self_contained_and_accessible(browser, out, name, width, scheme):
    assert_sound(browser, out / name / "replay.html", width, scheme)


@IN_BROWSER[0]
def test_the_keys_step_and_go_back_to_the_bug(browser, out):
    page = opened(browser, out, "bug")
    saying, at_the_bug = page.locator(".saying"), page.locator(".stage").inner_html()
    assert "back here" in saying.inner_text()
    assert MARKUP in page.locator(".lit").inner_text()
    assert page.locator("g.choice.dead").count() == 1
    page.keyboard.press("Home")
    assert saying.inner_text() == "mac_search(csp) starts."
    assert page.locator("g.choice").count() == 1
    page.keyboard.press("ArrowRight")
    assert saying.inner_text().startswith("It looks at the arc")
    page.keyboard.press("End")
    assert saying.inner_text() == "It returns None."
    page.keyboard.press("b")
    assert page.locator(".stage").inner_html() == at_the_bug
    page.keyboard.press("Home")
    page.get_by_label("Speed").select_option("fast")
    page.get_by_role("button", name="Play").click()
    page.locator(".saying.wrong").wait_for()


@IN_BROWSER[0]
def test_two_runs_are_counted_and_a_local_search_ends_without_conflicts(browser, out):
    row = opened(browser, out, "pair").get_by_role("row", name="Arcs revised")
    by_ac1, by_ac3 = map(int, row.get_by_role("cell").all_inner_texts())
    assert by_ac1 > by_ac3 > 0
    page = opened(browser, out, "local")
    page.keyboard.press("End")
    assert page.get_by_text("Conflicts now: 0").count() == 1
    assert page.get_by_text("♛").count() == 4


@pytest.mark.parametrize(
    ("words", "said"),
    [
        (["ac4"], "has no task ac4"),
        (["ac3"], "not written yet"),
        (["ac3", "--instance", "absent"], "absent"),
    ],
)
def test_wrong_usage_is_named(tmp_path, words, said):
    write(tmp_path, {"solver.py": (TEMPLATE / "solver.py").read_text()})
    ran = cspgrade("replay", *words, cwd=tmp_path)
    assert (ran.returncode, said in ran.stderr) == (2, True)


def debugged(folder, typed, *words):
    environment = os.environ | {"PYTHONPATH": str(ROOT)}
    return subprocess.check_output(
        [*COMMAND, "debug", *words], cwd=folder, env=environment, input=typed, text=True
    )


def test_debug_warns_first_and_stops_in_the_students_own_file(tmp_path):
    source = "from csp import CSP\n\ndef revise(csp, xi, xj):\n    found = 41\n    return False\n"
    write(tmp_path, {"solver.py": source + "\nrevise(None, 'at import', 0)\n"})
    said = debugged(tmp_path, "p xi in csp.variables\nn\np found + 1\nc\n", "revise")
    assert said.startswith("This is not confined")
    assert f"> {tmp_path / 'solver.py'}({line_of(source, 'found =')})revise()" in said
    assert "(Pdb) True" in said
    assert "(Pdb) 42" in said


def test_debug_stops_at_the_first_line_of_a_whole_program(tmp_path):
    write(tmp_path, {"dfsb.py": "import sys\nopen(sys.argv[2], 'w').write('0')\n"})
    said = debugged(tmp_path, "n\np len(sys.argv)\nc\n", "dfsb", "--assignment", "programs")
    assert f"> {tmp_path / 'dfsb.py'}(1)<module>()" in said
    assert "(Pdb) 4" in said
