"""Copies come first, whatever was done to them and however small the class."""

import csv
import inspect
import io
import json
import zipfile
from dataclasses import replace
from random import Random

import numpy as np
import pytest

from benchmarks import disguises
from benchmarks.similarity import HONEST
from harness.common.errors import InputError
from harness.common.paths import TEMPLATE
from harness.lms.roster import Roster
from harness.problems import definitions
from harness.publish.gradescope.bundle import bundle
from harness.publish.kit import shipped_source
from harness.review.similarity import write_similarity
from harness.review.similarity.fingerprints import distinct_prints
from harness.review.similarity.groups import groups
from harness.review.similarity.matches import matches
from harness.review.similarity.overlaps import Holdings
from harness.review.similarity.ranking import rank
from harness.review.similarity.works import Work, given_out, read_works, starter_code
from tests.support import REFERENCE, built_in, cspgrade, write, zipped

ONE, TWO, THREE = HONEST["a2"], HONEST["b2"], HONEST["d2"]


def copy_of(code, seed=0):
    return disguises.all_at_once(code, Random(seed))


def own_work(seed):
    numbers = Random(seed).sample(range(10**6), 800)
    return f"\nTABLE = {numbers}\n"


def ranked(**codes):
    return rank([Work(name, {"solver.py": code}) for name, code in codes.items()], [], [], [])


def listed(ranking):
    return [(pair.a.id, pair.b.id) for pair in ranking.worth_a_look]


def compare(folder, **codes):
    write(folder / "in", {f"{name}.py": code for name, code in codes.items()})
    return write_similarity(built_in(), folder / "in", folder / "out")


@pytest.mark.parametrize("code", HONEST.values(), ids=HONEST)
def test_a_disguise_changes_no_fingerprint(code):
    assert distinct_prints([copy_of(code)]).tolist() == distinct_prints([code]).tolist()


@pytest.mark.parametrize("code", [ONE, REFERENCE], ids=["honest", "reference"])
def test_a_class_of_two(code):
    assert listed(ranked(a=code, b=copy_of(code))) == [("a", "b")]
    assert listed(ranked(a=code, b=TWO)) == []


def test_a_ring_that_is_most_of_the_class(tmp_path):
    ranking = compare(tmp_path, other=TWO, **{f"ring{n}": copy_of(ONE, n) for n in range(6)})
    assert len(listed(ranking)) == 15
    assert not any("other" in pair for pair in listed(ranking))
    html = (tmp_path / "out/index.html").read_text()
    assert html.count("<details") == 5 and "A group of 6 to look at" in html


@pytest.mark.parametrize("size", [11, 30])
@pytest.mark.parametrize("others", [{}, {"x": TWO, "y": THREE}], ids=["alone", "among others"])
def test_a_ring_scores_as_a_pair_does_and_is_one_group(size, others):
    own = {f"s{n}": f"{ONE}\nprint(steps + {n})" for n in range(size)}
    pair, ring = ranked(s0=own["s0"], s1=own["s1"], **others), ranked(**own, **others)
    assert ring.pairs[0].score == pytest.approx(pair.pairs[0].score, abs=0.02)
    [group] = groups(ring.worth_a_look)
    assert group.members.keys() == own.keys() and len(group.links) == size - 1


def test_copies_that_were_reworked_every_few_lines():
    copies = {f"copy{n}": disguises.reworked(ONE, Random(n)) for n in range(10)}
    for made in ({"copy0": copies["copy0"]}, copies):
        [group] = groups(ranked(one=ONE, two=TWO, three=THREE, **made).worth_a_look)
        assert group.members.keys() == {"one", *made}


def test_shared_weights_are_the_sums_over_what_both_hold(monkeypatch):
    monkeypatch.setattr("harness.review.similarity.overlaps.ROWS", 50)
    rng = np.random.default_rng(0)
    held = [np.unique(rng.geometric(0.01, n % 30)).astype(np.uint64) for n in range(120)]
    holdings = Holdings(held)
    weights = rng.random(len(holdings.prints))
    matrix = np.array([np.isin(holdings.prints, own) for own in held])
    expected = (matrix * weights) @ matrix.T * (1 - np.eye(120))
    assert np.allclose(list(holdings.shared(weights, 110)), expected[:110], atol=1e-4)


def test_a_starter_counts_for_nothing(tmp_path):
    write(tmp_path, {"in/a.py": ONE + TWO, "in/b.py": ONE + THREE})
    (tmp_path / "given.zip").write_bytes(zipped({"deep/any_name.py": ONE}))
    command = ("similarity", tmp_path / "in", "--out", tmp_path / "o")
    assert listed(ranked(a=ONE + TWO, b=ONE + THREE)) == [("a", "b")]
    assert "0 pairs" in cspgrade(*command, "--starter", tmp_path / "given.zip").stdout


def test_all_of_a_course_s_own_starter_counts_so(tmp_path):
    notebook = json.dumps({"cells": [{"cell_type": "code", "source": TWO}]})
    write(tmp_path, {"solver.py": "", "tools/helpers.py": ONE, "start.ipynb": notebook})
    plan = built_in()
    given = given_out(replace(plan, assignment=replace(plan.assignment, starter=tmp_path)))
    works = [Work(name, {"solver.py": ONE + TWO}) for name in "ab"]
    assert rank(works, [], [], given).worth_a_look == []


@pytest.mark.parametrize(
    ("name", "cause"),
    [("gone", "no file or folder"), ("a.txt", "no Python file"), ("a.ipynb", "cannot be read")],
)
def test_a_starter_that_is_none(tmp_path, name, cause):
    write(tmp_path, {"a.txt": "", "a.ipynb": "{"})
    with pytest.raises(InputError, match=cause):
        starter_code(tmp_path / name)


def test_partners_are_one_submission_and_who_has_their_file_is_not(tmp_path):
    people = {"one": ["s1", "s2"], "two": ["s3"]}
    metadata = {key: {":submitters": [{":sid": sid} for sid in own]} for key, own in people.items()}
    files = {"one/solver.py": ONE, "two/solver.py": ONE}
    write(tmp_path / "in", files | {"submission_metadata.yml": json.dumps(metadata)})
    assert listed(write_similarity(built_in(), tmp_path / "in", tmp_path / "out")) == [("s1", "s3")]
    assert "s1 + s2" in (tmp_path / "out/index.html").read_text()


def test_a_roster_names_partners_who_each_hand_in(tmp_path):
    write(tmp_path / "in", {"a.py": ONE, "b.py": ONE + TWO, "c.py": ONE, "d.py": ONE})
    write(tmp_path, {"roster.csv": "id,group\na,Red\nB,Red\nc,\nd,\n"})
    roster = Roster(tmp_path / "roster.csv")
    works, _ = read_works(built_in().assignment, tmp_path / "in", tmp_path, roster=roster)
    assert [(work.id, *work.partners) for work in works] == [("a", "b"), ("c",), ("d",)]
    assert list(works[0].files.values()) == [ONE, ONE + TWO]


def test_the_template_does_not_count(tmp_path):
    blank = (TEMPLATE / "solver.py").read_text() + (TEMPLATE / "csp.py").read_text()
    assert compare(tmp_path, a=blank, b=blank).pairs == []


@pytest.mark.parametrize("size", [8, 20])
def test_nor_does_what_everyone_builds_on(size):
    codes = {f"s{n}": ONE + own_work(n) for n in range(size)}
    codes |= {"a": ONE + TWO, "b": ONE + copy_of(TWO)}
    assert listed(ranked(**codes)) == [("a", "b")]


def test_only_the_copied_lines_are_marked():
    taken = inspect.getsource(definitions.closure)
    ranking = ranked(a=f"{ONE}\n{taken}", b=copy_of(taken))
    [(ours, theirs)] = matches(*ranking.pairs[0][:2], ranking.rare)
    assert (ours.first, theirs.first) == (ONE.count("\n") + 2, 2)
    marked = [ours.text.split("\n")[number - 1].strip() for number in ours.marked]
    assert "while suspects:" in marked
    assert not any('"""' in line for line in marked)


def test_a_function_from_the_kit(tmp_path):
    taken = f"{ONE}\n{copy_of(inspect.getsource(definitions.closure))}"
    assert listed(compare(tmp_path, a=taken, b=TWO)) == [
        ("a", "kit/harness/problems/definitions.py")
    ]


def test_earlier_years_are_not_compared_among_themselves(tmp_path):
    write(tmp_path, {"now/a.py": copy_of(ONE), "now/b.py": THREE})
    write(tmp_path, {"y1/a.py": ONE, "y1/x.py": TWO, "y2/x.py": TWO})
    also = ("--also", tmp_path / "y1", "--also", tmp_path / "y2")
    assert cspgrade("similarity", tmp_path / "now", "--out", tmp_path / "o", *also).returncode == 0
    rows = list(csv.DictReader((tmp_path / "o/similarity.csv").read_text().splitlines()))
    assert (rows[0]["a"], rows[0]["b"]) == ("a", f"{tmp_path.as_posix()}/y1/a")
    assert {row["a"] for row in rows} <= {"a", "b"}


def test_broken_files_are_compared_or_named_and_never_run(tmp_path):
    broken = f"open({str(tmp_path / 'ran')!r}, 'w')\ndef (:\n  x = ['\n{ONE}\n'''"
    ranking = compare(tmp_path, a=ONE, b=broken, deep="(" * 50_000, empty="", pdf="%PDF-1.4")
    assert listed(ranking) == [("a", "b")]
    assert "pdf.py is a PDF" in (tmp_path / "out/index.html").read_text()
    assert not (tmp_path / "ran").exists()


def test_a_class_without_any_code(tmp_path):
    assert compare(tmp_path, empty="").pairs == []


def test_a_name_is_no_formula(tmp_path):
    compare(tmp_path, **{"=1+1": ONE, "b": ONE})
    assert "\n'=1+1,b," in (tmp_path / "out/similarity.csv").read_text()


def test_the_class_page_is_not_overwritten(tmp_path):
    write(tmp_path / "out", {"gradebook.csv": ""})
    with pytest.raises(InputError, match="holds a graded class"):
        compare(tmp_path, a=ONE)


def test_it_is_in_neither_the_kit_nor_the_bundle():
    assignment = built_in().assignment
    names = [
        *shipped_source(assignment),
        *zipfile.ZipFile(io.BytesIO(bundle(assignment))).namelist(),
    ]
    assert [name for name in names if "similarity" in name or "/review/" in name] == []
