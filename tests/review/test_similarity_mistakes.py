"""A shared mistake is evidence only if it is rare."""

import json

import pytest

from benchmarks.similarity import HONEST
from harness.common.errors import InputError
from harness.review.similarity import write_similarity
from harness.review.similarity.mistakes import ANSWERS, KNOWN, SLIP, read_mistakes
from harness.review.similarity.ranking import Pair, Ranking
from harness.review.similarity.works import Work
from tests.support import built_in, write


def lost(task="ac3", status="failed", mistake=None, **more):
    check = {"status": status, "mistake": mistake, "message": f"{task} went wrong."}
    return {"id": task, "checks": [check], "behavior": "odd", **more}


def graded(folder, **tasks):
    """A class of six, in which those who are not named have full marks."""
    tasks = {name: [] for name in "abcdef"} | tasks
    for name, own in tasks.items():
        result = {"format": 1, "id": name, "cases": "0", "tasks": own}
        write(folder, {f"students/{name}/result.json": json.dumps(result)})
    return read_mistakes(folder, [Work(name, {}) for name in tasks])[0]


def slip(name):
    return {"edit": f"@@ -1 +1 @@\n-    if {name}.size == 0:\n+    if {name}.size > 0:"}


@pytest.mark.parametrize(
    ("a", "b", "signs"),
    [
        (lost(), lost(), [ANSWERS]),
        (lost(), lost(behavior="other"), None),
        (lost(mistake="ac3.x"), lost(mistake="ac3.x", behavior="other"), [KNOWN]),
        (lost(status="crashed", slip=slip("p")), lost(status="crashed", slip=slip("q")), [SLIP]),
        *[(lost(status=s), lost(status=s), None) for s in ("crashed", "timeout", "not_attempted")],
        (lost(fix_first=["revise"]), lost(fix_first=["revise"]), None),
    ],
)
def test_what_counts_as_the_same_mistake(tmp_path, a, b, signs):
    found = graded(tmp_path, a=[a], b=[b]).shared("a", "b")
    assert [one.signs for one in found] == ([signs] if signs else [])


def test_a_common_mistake_is_no_evidence_even_in_a_rare_form(tmp_path):
    usual = [lost(mistake="ac3.x")]
    mistakes = graded(tmp_path, a=usual, b=usual, c=[lost(mistake="ac3.x", behavior="other")])
    assert mistakes.shared("a", "b") == []
    assert [one.holders for one in mistakes.shared("a", "b", group="abc")] == [3]
    assert mistakes.shared("a", "b", group="abcdef") == []  # nobody is left to compare with


@pytest.mark.parametrize(("score", "count"), [(0.05, 0), (0.15, 1)])
def test_one_mistake_lists_a_pair_only_if_it_is_somewhat_alike(tmp_path, score, count):
    both = [lost("ac1", mistake="ac1.x"), lost("ac3", mistake="ac3.x")]  # one misreading
    ranking = Ranking([Pair(Work("a", {}), Work("b", {}), score, False)], 6, 0, [], [])
    assert len(graded(tmp_path, a=both, b=both).suspected(ranking)) == count


def test_two_mistakes_list_unlike_code_and_a_damaged_result_is_named(tmp_path):
    write(tmp_path / "in", {f"{name}.py": HONEST[f"{name}2"] for name in "abcd"})
    write(tmp_path / "in", {"e.py": HONEST["a1"], "f.py": HONEST["b1"]})
    graded(tmp_path / "run", a=[lost(), lost("revise")], b=[lost(), lost("revise")])
    write(tmp_path / "run", {"students/f/result.json": "[]"})
    ranking = write_similarity(built_in(), tmp_path / "in", tmp_path / "run/similarity")
    assert [(pair.a.id, pair.b.id) for pair in ranking.worth_a_look] == [("a", "b")]
    html = (tmp_path / "run/similarity/index.html").read_text()
    assert "2 rare mistakes" in html and "2 of 5 graded" in html and "is damaged" in html


def test_a_folder_that_is_not_this_class_graded(tmp_path):
    write(tmp_path / "in", {"x.py": HONEST["a1"]})
    graded(tmp_path / "run")
    for folder, cause in (("in", "holds no graded class"), ("run", "holds no result for any")):
        with pytest.raises(InputError, match=cause):
            write_similarity(built_in(), tmp_path / "in", tmp_path / "o", graded=tmp_path / folder)
