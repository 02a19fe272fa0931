"""What a replay records, and where it opens."""

import json
from dataclasses import replace
from functools import cache

import pytest

from harness.assignment.plan import make_plan
from harness.audit import samples
from harness.checks.case import Case
from harness.checks.model import Finding
from harness.checks.recording import recording_in
from harness.grading.examples import OneTask
from harness.grading.grader import grade_submission
from harness.problems import families
from harness.replay import playing
from harness.replay.faults import first_fault
from harness.replay.playing import ON_ITS_OWN, playback, recorded
from harness.results.playbacks import unpacked
from harness.sandbox.inside.calls_format import Script
from harness.sandbox.replies import Junk
from tests.support import (
    REFERENCE,
    as_submission,
    built_in,
    failure_of,
    grade,
    line_of,
    reference_with,
    scores,
    task_of,
    wrong,
)

QUEENS = Case.fresh(families.queens([range(6)] * 6).problem)
ON_COPIES = """
    import copy

    def extend_consistent(csp):
        if is_complete(csp):
            return dict(csp.assignment)
        variable = select_unassigned_variable(csp)
        for value in order_domain_values(csp, variable):
            child = copy.deepcopy(csp)
            child.assign(variable, value)
            if ac3(child) and (solution := extend_consistent(child)):
                return solution
"""


def played(result, task):
    return unpacked(failure_of(result, task)["example"]["playback"])


def record(source, task, bounds=ON_ITS_OWN):
    one = OneTask(built_in(), as_submission(source), task)
    with one.session() as session:
        return recorded(one.task, QUEENS, session, bounds)


@cache
def plain_search():
    return record(REFERENCE, "backtracking_search")


def last_state(run):
    return {change[0]: change[1:3] for step in run["data"]["steps"] for change in [*step, []][4]}


@pytest.mark.parametrize(
    ("sample", "said", "line"),
    [
        ("revise/first_clash", "still supports it.", "csp.prune("),
        ("mac_search/keeps_prunings", "back here.", "csp.unassign("),
        ("mac_search/ignores_mrv", "did not follow MRV.", "csp.assign("),
        ("ac3/never_requeues", "it has no support in", "return True"),
    ],
)
def test_it_opens_at_the_first_wrong_step(sample, said, line):
    task, source = sample.split("/")[0], wrong(sample)
    data = played(grade(source, task), task)["data"]
    fault = data["fault"]
    assert said in " ".join([fault["text"], *fault["left"]])
    assert line in source.split("\n")[data["steps"][fault["step"]][2] - 1]


@pytest.mark.parametrize(
    ("form", "sample", "said"),
    [
        ("crossword", "backtrack/domains_not_restored", "back here."),
        ("propagators", "prop_GAC/never_requeues", "it has no support in"),
        ("binary-csp", "ac3/not_equal_only", "it has no support in"),
    ],
)
def test_it_reads_the_domains_of_a_course(form, sample, said):
    task, plan = sample.split("/")[0], samples.as_samples_expect(make_plan(samples.built_in(form)))
    (own,) = (one for one in samples.wrong_samples(form) if one.name.endswith(sample))
    result = grade_submission(replace(plan.only((task,)), finds_slips=False), own.submission())
    fault = played(result, task)["data"]["fault"]
    assert said in " ".join([fault["text"], *fault["left"]])


def test_the_tree_of_six_queens_is_the_textbooks():
    counts = plain_search().run.counts
    assert (counts["assignments"], counts["dead ends"]) == (31, 8)


def test_a_search_on_copies_has_a_tree_and_no_wrong_step():
    run = record(reference_with(ON_COPIES), "mac_search").run
    assert [node.value for node in run.nodes if node.parent < 0] == [0, 1]
    assert len(run.path(run.steps[-1].node)) == 6
    assert first_fault(run, Finding("", "failed.", "", "")).step == len(run.steps) - 1


@pytest.mark.parametrize("room", [30_000, 2000])
def test_a_folded_run_fits_and_ends_as_the_whole_one(room):
    whole, short = (playback(plain_search(), QUEENS, None, size) for size in (10**6, room))
    assert len(json.dumps(short["data"]["steps"], separators=(",", ":"))) < room
    assert (whole["note"], short["note"][:17]) == ("", "This run is long.")
    assert (last_state(short), short["counts"]) == (last_state(whole), whole["counts"])


def test_a_run_past_the_bound_on_lines_still_shows_its_end():
    call = record(REFERENCE, "backtracking_search", ON_ITS_OWN._replace(lines=200))
    cut, whole = (playback(one, QUEENS, None, 10**6) for one in (call, plain_search()))
    assert "first 200 lines" in cut["note"]
    assert last_state(cut) == last_state(whole)


def test_a_crash_ends_at_its_line():
    source = reference_with("def revise(csp, xi, xj):\n    csp.domain(xi)\n    return {}[xi]")
    data = played(grade(source, "revise"), "revise")["data"]
    assert data["steps"][data["fault"]["step"]][2] == line_of(source, "{}[xi]")


def test_a_stand_in_is_never_recorded():
    source = wrong("revise/first_clash", "ac3/never_requeues")
    result = grade(source, "ac3")
    assert task_of(result, "ac3")["stand_ins"] == ["revise"]
    shown = {(code["line"], code["text"]) for code in played(result, "ac3")["code"]}
    assert {line for line, _ in shown} == {line_of(source, f"def {n}(") for n in ("ac3", "revise")}
    assert all(text in source for _, text in shown)


def test_a_replay_that_breaks_changes_no_score(monkeypatch):
    before = grade(wrong("revise/first_clash"), "revise")
    monkeypatch.setattr(playing, "recorded", lambda *_, **__: 1 / 0)
    after = grade(wrong("revise/first_clash"), "revise")
    assert scores(after) == scores(before)
    assert "playback" not in failure_of(after, "revise")["example"]


@pytest.mark.parametrize(
    "event",
    [
        [5, 0, 1, [1, 1, 0]],
        [5, 0, 1, [0, 4, 0]],
        [5, 0, 1, [0, 1, 2]],
        [5, 1, 1, []],
        [9, 0, 1, []],
    ],
)
def test_a_malformed_recording_is_refused(event):
    script = Script(("A",), ((1, 2),), [], 10, files=["solver.py"])
    with pytest.raises(Junk):
        recording_in({"events": [event], "spans": [], "cut": False}, script)
