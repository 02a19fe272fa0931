import io
import shutil

import pytest
from matplotlib.figure import Figure

from tests.review import markers
from tests.support import REFERENCE, cspgrade, write, wrong, zipped

SETTINGS = """format = 1
[tasks.revise]
[tasks.lab]
points = 12
manual = true
files = ["*.pdf", "*.html"]
rubric = ["Plots: 12 points"]
"""
EXPORT = "Student,ID,CSP (7)\nPoints Possible,,20\nA,1,\nB,2,\nC,3,\nD,4,\n"
SCRIPT = "<script>document.title = 'ran'</script><img src=x onerror=\"document.title = 'ran'\">"
GRADE = ("grade", "in.zip", "--out", "out", "--gradebook", "export.csv", "--column", "CSP")


def download(first=""):
    figure, pdf = Figure(), io.BytesIO()
    figure.text(0.2, 0.5, "My findings")
    figure.savefig(pdf, format="pdf", metadata={"CreationDate": None})
    return zipped(
        {
            "a_1_11_solver.py": wrong("revise/first_clash") + f"    # {SCRIPT}\n{first}",
            "a_1_12_lab.pdf": pdf.getvalue(),
            "b_2_13_solver.py": wrong("revise/first_clash"),
            "b_2_14_<b onclick=x>.html": SCRIPT,
            "c_3_15_solver.py": wrong("revise/swapped_values"),
            "c_3_16_broken.pdf": "%PDF-1.4 and no more",
            "d_4_17_solver.py": REFERENCE,
        }
    )


@pytest.fixture(scope="session")
def graded_once(tmp_path_factory):
    files = {"assignment.toml": SETTINGS, "export.csv": EXPORT, "in.zip": download()}
    folder = write(tmp_path_factory.mktemp("graded"), files)
    assert cspgrade(*GRADE, cwd=folder).returncode == 0
    return folder


@pytest.fixture
def course(graded_once, tmp_path):
    """A graded class of four. It has been moved, as a course folder may be."""
    return shutil.copytree(graded_once, tmp_path / "course")


@pytest.fixture(scope="session")
def small_once(tmp_path_factory):
    export = "Name,Username,CSP\nBo Öst,bo,\nCy Young,cy,\nDi Young,di,\nAl,al,\n"
    files = {"assignment.toml": markers.SETTINGS, "export.csv": export}
    folder = write(tmp_path_factory.mktemp("small"), files)
    for student, kind in (("bo", "first_clash"), ("cy", "first_clash"), ("di", "right")):
        markers.hand_in(folder, student, kind)
    markers.regrade(folder)
    return folder


@pytest.fixture
def small(small_once, tmp_path):
    """Three students, of whom two have the same wrong function."""
    return shutil.copytree(small_once, tmp_path / "small")
