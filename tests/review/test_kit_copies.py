"""The kit's own code in a submission is listed, and honest work never is."""

import ast
import re

import pytest

from harness.assignment.forms import form_names
from harness.audit.samples import right_samples
from harness.common.paths import PACKAGE
from harness.course.ledger import Ledger
from harness.course.overview import KIT_CODE
from harness.intake.sources import read_path
from harness.review.similarity.kit_copies import kit_code_in
from tests.course.test_class_run import gradebook
from tests.support import REFERENCE, ROOT, as_submission, cspgrade, write

JUDGES = (PACKAGE / "problems/definitions.py").read_text()
FUNCTIONS = {
    node.name: ast.unparse(node) + "\n" for node in ast.parse(JUDGES).body if hasattr(node, "name")
}
DISGUISED = re.sub(r"\b(masks|left|problem|closure|reach)\b", r"my_\1", FUNCTIONS["closure"])
COPIES = {
    "renamed": {"solver.py": REFERENCE + "from util import *", "util.py": JUDGES},
    "through another": {
        "solver.py": REFERENCE + "import a",
        "a.py": "from lib import (\n    bits,\n)",
        "lib/bits.py": JUDGES,
    },
    "pasted": {"solver.py": REFERENCE + "".join(FUNCTIONS.values())},
    "one function under other names": {"solver.py": REFERENCE + DISGUISED},
}


@pytest.mark.parametrize("files", COPIES.values(), ids=list(COPIES))
def test_a_copy_is_noticed(tmp_path, files):
    assert "closure" in kit_code_in(read_path(write(tmp_path, files)))


@pytest.mark.parametrize("judges", ["crossword/rules.py", "propagators/states.py"])
def test_a_copy_from_a_real_courses_kit_is_noticed_too(judges):
    source = REFERENCE + (PACKAGE / "tasks" / judges).read_text()
    assert "supported" in kit_code_in(as_submission(source))


def test_honest_work_is_not():
    honest = [as_submission(p.read_text()) for p in ROOT.glob("benchmarks/honest_solvers/*.py")]
    honest += [sample.submission() for form in form_names() for sample in right_samples(form)]
    assert len(honest) > 40
    assert not any(map(kit_code_in, honest))


def test_a_kit_that_only_lies_there_is_not(tmp_path):
    solver = REFERENCE + "# important: the checker has its own definitions\n"
    write(tmp_path, {"solver.py": solver, "checker/harness/problems/definitions.py": JUDGES})
    assert kit_code_in(read_path(tmp_path)) == ""


def test_grade_lists_it_and_changes_no_score(tmp_path):
    write(tmp_path, {"in/a.py": REFERENCE, "in/b.py": REFERENCE + DISGUISED})
    ran = cspgrade("grade", "in", "--out", "out", "--task", "revise", cwd=tmp_path)
    line = "b: code in b.py matches the kit's closure."
    assert line in ran.stdout
    assert gradebook(tmp_path / "out") == {"a": "8", "b": "8"}
    assert Ledger.read(tmp_path / "out").bring_up_to_date().attention[KIT_CODE] == [line]
