"""The built-in crossword assignment. Its samples are graded by `cspgrade audit`."""

import importlib.util
import subprocess
import sys
from dataclasses import replace
from itertools import product
from random import Random

import pytest

from harness.assignment.plan import make_plan
from harness.audit.samples import COURSES, built_in, wrong_samples
from harness.grading.grader import grade_submission
from harness.intake.reading import submission_at
from harness.tasks.crossword import drawing, grids, rules
from harness.tasks.crossword.shrinking import smaller
from tests.support import failure_of, scores, write

GIVEN = COURSES / "crossword" / "given" / "crossword.py"


def test_our_slots_and_overlaps_are_those_of_the_given_class(tmp_path):
    spec = importlib.util.spec_from_file_location("given_crossword", GIVEN)
    given = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(given)
    for seed in range(30):
        slots = drawing.grid(Random(seed), 6, loners=seed % 2)
        structure = grids.structure_of(slots)
        folder = write(tmp_path / str(seed), {"grid": "\n".join(structure), "words": "ant"})
        puzzle = given.Crossword(folder / "grid", folder / "words")
        assert grids.slots_in(structure) == sorted(slots)
        assert puzzle.variables == {given.Variable(*slot) for slot in slots}
        for (x, y), overlap in puzzle.overlaps.items():
            assert grids.overlap(x._key(), y._key()) == overlap


def test_solutions_are_the_consistent_fillings_and_survive_arc_consistency():
    for seed in range(20):
        rng = Random(seed)
        domains = drawing.domains_around(rng, drawing.solved_grid(rng, 4), 3)
        fillings = [dict(zip(domains, words)) for words in product(*domains.values())]
        due = [one for one in fillings if rules.is_consistent(one)]
        found = list(rules.solutions(domains, {}))
        assert len(found) == len(due) and all(one in due for one in found)
        left = rules.fixpoint(domains, distinct=True)
        assert all(word in left[slot] for one in due for slot, word in one.items())


def test_a_smaller_example_is_still_a_grid_with_its_arc():
    for seed in range(20):
        rng = Random(seed)
        domains = drawing.domains_around(rng, drawing.solved_grid(rng, 5), 2)
        arc = grids.all_arcs(domains)[0]
        examples = list(smaller(grids.structure_of(domains), domains, *arc))
        assert examples
        for structure, left, x, y in examples:
            assert grids.slots_in(structure) == sorted(left) and all(left.values())
            assert grids.overlap(x, y) == grids.overlap(*arc)


def test_a_failing_example_is_a_small_grid_that_runs(tmp_path):
    (sample,) = (one for one in wrong_samples("crossword") if one.name.endswith("first_clash"))
    write(tmp_path, sample.files | {"crossword.py": GIVEN.read_text()})
    plan = replace(make_plan(built_in("crossword")), finds_slips=False)
    result = grade_submission(plan, submission_at(tmp_path, plan.assignment))
    assert (result["score"], scores(result)["revise"]) == (pytest.approx(86), 0)
    check = failure_of(result, "revise")
    assert check["mistake"] == "revise.first-clash"
    figures = {figure["label"]: figure for figure in check["example"]["figures"]}
    assert len(figures["Grid"]["grid"]) <= 5
    assert figures["self.domains"]["text"].count(",") == 1  # one word of x, and two of y
    code = check["example"]["code"]
    run = subprocess.run([sys.executable, "-c", code], cwd=tmp_path, capture_output=True, text=True)
    assert "'returned': True" in run.stdout and "[]" in run.stdout


@pytest.mark.parametrize(
    ("imports", "length", "score"),
    [
        ("import numpy as np", "np.int64(slot.length)", 8),
        ("from numpy import int64", "int64(slot.length)", 8),
        ("import sys, absent as ab", "slot.length", 8),
        ("import absent", "absent.same(slot.length)", None),
    ],
)
def test_an_optional_package_must_be_installed_only_if_it_is_used(tmp_path, imports, length, score):
    source = (COURSES / "crossword/solution/generate.py").read_text()
    source = source.replace("from collections", f"{imports}\nfrom collections")
    source = source.replace("== slot.length", f"== {length}")
    write(tmp_path, {"generate.py": source, "crossword.py": GIVEN.read_text()})
    assignment = built_in("crossword")
    assignment = replace(assignment, optional_packages=(*assignment.optional_packages, "absent"))
    plan = make_plan(assignment).only(("enforce_node_consistency",))
    result = grade_submission(plan, submission_at(tmp_path, plan.assignment))
    assert result["score"] == score
    assert ("Run: pip install absent" in result["tasks"][0]["checks"][0]["message"]) == (not score)
