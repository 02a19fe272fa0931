"""Copies come first, whatever was done to them and however small the class."""

import csv
import inspect
import io
import zipfile
from random import Random

import pytest

from benchmarks import disguises
from benchmarks.similarity import HONEST
from harness.common.errors import InputError
from harness.common.paths import TEMPLATE
from harness.problems import definitions
from harness.publish.gradescope.bundle import bundle
from harness.publish.kit import shipped_source
from harness.review.similarity import write_similarity
from harness.review.similarity.fingerprints import distinct_prints
from harness.review.similarity.matches import matches
from harness.review.similarity.ranking import rank
from harness.review.similarity.works import Work
from tests.support import REFERENCE, built_in, cspgrade, write

ONE, TWO, THREE = HONEST["a2"], HONEST["b2"], HONEST["d2"]


def copy_of(code, seed=0):
    return disguises.all_at_once(code, Random(seed))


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
    assert (tmp_path / "out/index.html").read_text().count("<details") == 5


def test_the_template_and_what_everyone_has_do_not_count(tmp_path):
    blank = (TEMPLATE / "solver.py").read_text() + (TEMPLATE / "csp.py").read_text()
    assert compare(tmp_path, a=blank, b=blank).pairs == []
    codes = {f"s{n}": ONE for n in range(20)} | {"a": ONE + TWO, "b": ONE + copy_of(TWO)}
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
