"""What is kept for programs written against 0f358f5 does what it did there."""

import io
import json
import marshal
import subprocess
import sys
from dataclasses import replace
from pathlib import PurePosixPath

import pytest
from harness.checks.catalog import TASKS, task_under
from harness.checks.drawing import draw_group
from harness.checks.fixpoint import sweeps_needed
from harness.checks.revise import TASK
from harness.checks.select_unassigned_variable import tie_break
from harness.checks.shapes import assigned_agree, is_forward_checked
from harness.checks.solutions import long_search

from harness.checks.case import Case
from harness.checks.observation import Observation
from harness.grading import frozen_cases
from harness.intake.archives import Entry, Refusal, unpacked, zip_entries
from harness.problems.problem import Problem
from harness.publish.kit import shipped_source
from harness.running.stand_ins import compiled_stand_ins
from tests.support import REFERENCE, ROOT, built_in, zipped

CHAIN = Case.fresh(Problem(("a", "b", "c"), ((0, 1, 2),) * 3, ((0, 1, "<", ()), (1, 2, "<", ()))))


def test_a_task_under_a_degree_rule():
    assert TASK is TASKS["revise"]
    demands = {rule: tie_break(rule).demands for rule in ("either", "all", "unassigned")}
    assert len(set(demands.values())) == 3
    assert demands["all"] in [
        c.demands for c in task_under("select_unassigned_variable", "all").checks
    ]
    with pytest.raises(KeyError):
        task_under("revise", "none")


def test_the_tie_break_judges():
    judge = tie_break("all").judge
    assert [judge(CHAIN, Observation(value=x)) is None for x in range(3)] == [False, True, False]


def test_questions_about_a_case():
    assert sweeps_needed(CHAIN.problem, (0b001, 0b010, 0b100)) == 0
    assert sweeps_needed(CHAIN.problem, CHAIN.masks) == 2
    assigned = replace(CHAIN, picks=(1, -1, -1), masks=(0b010, 0b111, 0b111))
    assert assigned_agree(assigned) and not assigned_agree(replace(CHAIN, picks=(1, 0, -1)))
    assert is_forward_checked(assigned, but_for=0) and not is_forward_checked(assigned)
    assert is_forward_checked(replace(assigned, masks=(0b010, 0b100, 0b111)))


def test_a_long_search_can_be_drawn():
    group = long_search(3, 2)
    (case,) = draw_group(group, 1)
    assert group.slow_is_fine and case.problem == group.build(None, None).problem
    assert [len(domain) for domain in case.problem.domains] == [3, 4, 4, 4, 4, 8]


def test_zips_are_unpacked():
    outer = zipped({"a.zip": zipped({"solver.py": "x = 1"}), "b.txt": "b"})
    found = unpacked(zip_entries(io.BytesIO(outer), "outer.zip"))
    assert {str(e.path): e.read(9) for e in found} == {"a.zip/solver.py": b"x = 1", "b.txt": b"b"}
    with pytest.raises(Refusal, match="leads outside"):
        unpacked([Entry(PurePosixPath("../solver.py"), 0, bytes, in_zip=True)])


def test_every_group_is_drawn(monkeypatch):
    monkeypatch.setattr("harness.checks.drawing.draw_group", lambda group, seed: [CHAIN])
    lines = frozen_cases.lines_by_task(frozen_cases.draw(built_in().assignment))
    assert {task: list(json.loads(line)) for task, line in lines.items()} == {
        task.id: [group.name for group in task.groups] for task in TASKS.values()
    }


def test_stand_ins_are_bytecode():
    names = marshal.loads(compiled_stand_ins(REFERENCE, ("ac3",))).co_names
    assert {"ac3", "revise"} <= set(names) and "mac_search" not in names


def test_a_call_inside_a_worker():
    program = f"""
import marshal, sys, types
sys.path[:0] = {[str(ROOT), str(ROOT / "student_template")]}
from harness.sandbox.inside.calls import Call
case = marshal.dumps(((("a",), ((4, 5),), ()), (3,), (-1,), ("a",), False, 0, ()))
call, reply = Call("f", "values", "", case), {{}}
call.make(types.SimpleNamespace(f=lambda csp, v: csp.domain(v)[::-1]))
call.observe(reply)
print(reply["value"])
"""
    assert subprocess.check_output([sys.executable, "-c", program], text=True) == "[1, 0]\n"


def test_the_kit_has_none_of_it():
    assert not [name for name in shipped_source(built_in().assignment) if "retired" in name]
