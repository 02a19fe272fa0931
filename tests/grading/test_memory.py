"""A second check reuses what passed, and only where a fresh run would say the same."""

import json

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from harness.common.paths import REFERENCE as REFERENCE_FOLDER
from harness.common.paths import cache_folder
from harness.grading.memory import grade_again
from harness.intake.reading import submission_at
from tests.support import REFERENCE, built_in, cspgrade, plan_for, write

SOLVER = """{padding}
from operator import {operator} as same
from extra import spare
SLACK = {constant}
TABLE = []

def helper():
    return {helper}

def deeper():
    return {deeper}

def shifted(function):
    return lambda csp: function(csp) + {decorator}

def registered(function):
    TABLE.append(function)

@registered
def nameless():
    return {registered}

def by_default(extra={default}):
    return extra

def at_import():
    return {at_import}

AT_IMPORT = at_import()

def hidden():
    return {hidden}

class Box:
    def __len__(self):
        return {special}

    def get(self):
        return deeper() + {method}

def unrelated():
    return {unrelated}

@shifted
def size(csp):
    return len(csp.assignment)

def is_complete(csp):
    off = SLACK + helper() + TABLE[0]() + by_default() + AT_IMPORT + spare()
    off += len(Box()) + Box().get() + {indirect}
    return same(size(csp) + off, len(csp.variables))
"""
NUMBERS = "constant helper deeper decorator registered default at_import special method"
RIGHT = dict.fromkeys([*NUMBERS.split(), "hidden", "unrelated", "module", "indirect"], "0")
RIGHT |= {"padding": "", "operator": "eq"}
EDITS = [(name, "1") for name in (*NUMBERS.split(), "hidden", "module")] + [("operator", "ne")]
HARMLESS = [("padding", "\n# a note\n"), ("unrelated", "1"), ("hidden", "1")]
INDIRECT = ("indirect", "globals()['hid' + 'den']()")


def checked(folder, slots, **how):
    files = {"solver.py": SOLVER, "extra.py": "def spare():\n    return {module}\n"}
    write(folder, {name: text.format_map(slots) for name, text in files.items()})
    plan = plan_for("is_complete")
    return grade_again(plan, submission_at(folder, plan.assignment), folder, 1, **how)


def each_edit(test):
    for edit in EDITS:
        test = example(is_indirect=False, edits=[edit])(test)
    return example(is_indirect=True, edits=[("hidden", "1")])(test)


@settings(max_examples=6)
@each_edit
@given(is_indirect=st.booleans(), edits=st.lists(st.sampled_from(EDITS + HARMLESS * 4), max_size=3))
def test_a_reused_verdict_equals_a_fresh_one(tmp_path_factory, is_indirect, edits):
    folder = tmp_path_factory.getbasetemp() / "edited"
    before = RIGHT | dict([INDIRECT] * is_indirect)
    first, _ = checked(folder, before)
    assert first["score"] == first["max_score"]
    second, reused = checked(folder, before | dict(edits))
    is_harmless = all(edit in HARMLESS for edit in edits)
    assert bool(reused) == (not edits or (is_harmless and not is_indirect))
    if reused:
        assert second == checked(folder, before | dict(edits), fresh=True)[0]
    elif not is_harmless and len(edits) == 1:
        assert second["score"] < second["max_score"]


def test_check_says_what_it_reused_and_when_it_may_not(tmp_path, monkeypatch):
    monkeypatch.delenv("CI", raising=False)
    write(tmp_path, {"solver.py": REFERENCE})

    def reuses(*flags):
        ran = cspgrade("check", "--task", "is_complete", *flags, cwd=tmp_path)
        assert ran.returncode == 0
        return "passed before: is_complete" in ran.stdout

    assert [reuses(), reuses(), reuses("--fresh"), reuses("--github")] == [0, 1, 0, 0]
    monkeypatch.setenv("CI", "true")
    assert not reuses()


@pytest.mark.parametrize("stored", ["", "[1]", '{"is_complete": 3}', "null"])
def test_a_damaged_record_is_passed_over(tmp_path, stored):
    before = set((cache_folder() / "verdicts").glob("*"))
    result, _ = checked(tmp_path, RIGHT)
    (file,) = set((cache_folder() / "verdicts").glob("*")) - before
    file.write_text(stored)
    assert checked(tmp_path, RIGHT) == (result, [])
    assert list(json.loads(file.read_text())) == ["is_complete"]


def test_an_edit_to_one_method_spares_the_others(tmp_path):
    tasks = ("assignment_complete", "enforce_node_consistency")
    plan = built_in("crossword").only(tasks)
    own = (REFERENCE_FOLDER / "courses/crossword" / part for part in ("given", "solution"))
    files = {path.name: path.read_text() for folder in own for path in folder.glob("*.py")}

    def reused(generate):
        write(tmp_path, files | {"generate.py": generate})
        return grade_again(plan, submission_at(tmp_path, plan.assignment), tmp_path, 1)[1]

    head = "def assignment_complete(self, assignment: Assignment) -> bool:\n"
    assert reused(files["generate.py"]) == []
    assert reused(files["generate.py"].replace(head, f"{head}        0 + 0\n")) == [tasks[1]]
