"""What lies around grading, for a course with its own files: init, intake, kit and bundle."""

import json
import os
import subprocess
import sys
import zipfile

import pytest

from harness.assignment.loading import load_assignment
from harness.audit.samples import COURSES, built_in, reference_sample
from harness.intake.reading import submission_at, submission_of
from harness.intake.stubs import functions_in
from harness.lms.intake import read_class
from harness.publish.gradescope.bundle import bundle
from harness.report.stubs import starting_files
from harness.review.similarity.works import read_works
from tests.courses import test_existing_course as bank
from tests.courses.test_existing_course import BANK, LEDGER, SETTINGS, plan_of
from tests.support import cspgrade, write, zipped

BLANK = '''
class Account:
    def __init__(self, ledger):
        self.ledger = ledger

    def can_pay(self, amount):
        """Is there "enough"?"""
        return False  # TODO

    def withdraw(
        self, amount
    ):
        paid = []
        pass
'''
TASKS = bank.TASKS.replace("count=40", "count=12")  # they are drawn for each test
COURSE = bank.COURSE | {"my_tasks.py": TASKS}
WITH_STARTER = COURSE | {
    "assignment.toml": 'starter = "starter"' + SETTINGS,
    "starter/bank.py": BLANK,
}
FORMS = sorted(path.parent.name for path in COURSES.glob("*/starter"))


def files_of(form, part):
    return {path.name: path.read_text() for path in (COURSES / form / part).glob("*.py")}


def unpacked(archive, folder):
    with zipfile.ZipFile(archive) as opened:
        opened.extractall(folder)
        return {name: opened.read(name) for name in opened.namelist()}


def run_copy(copy, *arguments, cwd):
    environment = os.environ | {"PYTHONPATH": str(copy)}
    command = [sys.executable, "-m", *map(str, arguments)]
    return subprocess.run(command, cwd=cwd, env=environment, capture_output=True, text=True)


@pytest.mark.parametrize(
    ("body", "is_blank"),
    [
        ("pass", True),
        ("\n  '''def g(): (\n  return 1'''\n  # later", True),
        ("\n\tutil.raiseNotDefined()", True),
        ("\n  return []  # your code here", True),
        ("\n  return []", False),
        ("\n  x.clear()\n  pass", False),
        ("\n  return x\n  raise NotImplementedError", False),
    ],
)
def test_a_blank_function_is_told_by_its_text(body, is_blank):
    first, second = functions_in(f"def f(x, y=(')', 1)) -> int: {body}\ndef h(): return 1")
    assert (first.parameters, first.is_blank, second.name) == ("x, y=(')', 1)", is_blank, "h")


def test_an_unknown_starter_begins_a_course_of_ones_own(tmp_path):
    files = {"work/bank.py": BLANK, "src/ledger.py": LEDGER, "data/rates.csv": "1,2"}
    files |= {"tests/test_bank.py": "def test(): pass", "cases/a.txt": "", "README.md": ""}
    write(tmp_path, {"hw.zip": zipped({f"hw/{name}": text for name, text in files.items()})})
    ran = cspgrade("init", "course", "--starter", "hw.zip", cwd=tmp_path)
    assert "ledger.py and data/" in ran.stdout and "cases was not taken" in ran.stdout
    course = load_assignment(tmp_path / "course/assignment.toml")
    assert (course.hand_in, course.given_names) == (("bank.py",), ("ledger.py", "data/rates.csv"))
    assert course.task("withdraw").name == "Account.withdraw"
    ran = cspgrade("audit", "--assignment", "course", cwd=tmp_path)
    assert ran.returncode == 2 and "my_tasks.py line" in ran.stderr


@pytest.mark.parametrize("form", FORMS)
def test_a_built_in_is_recognized_by_its_starter_and_by_its_class(form, tmp_path):
    given, blanks = files_of(form, "given"), files_of(form, "starter")
    write(write(tmp_path / "code", blanks) / "src", given)
    assert cspgrade("init", "course", "--starter", "code", "--seed", 2026, cwd=tmp_path).stdout
    course = load_assignment(tmp_path / "course/assignment.toml")
    assert (course.form, course.trusted, set(course.given_names)) == (form, (), set(given))
    work = given | reference_sample(form).files
    names = {f"ada_101_{n}_{name[:-3]}-1.py": work[name] for n, name in enumerate(work, 5000)}
    write(tmp_path, {"canvas.zip": zipped(names)})
    task = course.tasks[0].id
    ran = cspgrade("grade", "canvas.zip", "--out", "out", "--task", task, cwd=tmp_path)
    result = json.loads((tmp_path / "out/students/101/result.json").read_text())
    assert result["score"] == result["max_score"]
    assert (
        "was trusted" in ran.stdout and "was trusted" in (tmp_path / "out/index.html").read_text()
    )


def test_work_is_never_taken_for_the_starter(tmp_path):
    form = FORMS[0]
    write(tmp_path / "code", files_of(form, "given") | reference_sample(form).files)
    ran = cspgrade("init", "course", "--starter", "code", "--seed", 2026, cwd=tmp_path)
    assert "has been worked on" in ran.stdout and not (tmp_path / "course/starter").exists()


@pytest.mark.parametrize("files", [COURSE, WITH_STARTER])
@pytest.mark.parametrize("name", ["mine/bank.py", "bank (1).py", "final.py", "all.zip"])
def test_an_untouched_file_is_no_rival_of_the_work(tmp_path, files, name):
    course = load_assignment(write(tmp_path, files) / "assignment.toml")
    work = zipped({"bank.py": BANK}) if name.endswith(".zip") else BANK
    ada = write(tmp_path / "ada", {"bank.py": BLANK, name: work, "test_bank.py": "import bank"})
    source = submission_at(ada, course).sources["bank.py"]
    assert source.files[source.file] == BANK


def test_an_unchanged_starter_is_not_attempted(tmp_path):
    course = load_assignment(write(tmp_path, WITH_STARTER) / "assignment.toml")
    ada = write(tmp_path / "ada", {"bank.py": BLANK.replace("\n", "\r\n"), "test_bank.py": "x = 1"})
    assert submission_at(ada, course).sources["bank.py"].missing


@pytest.mark.parametrize(
    ("paths", "students"),
    [
        (["ada/work/a.py", "ada/src/ledger.py"], ["ada"]),
        ([f"ada/{name}.py" for name in "abcd"], ["ada"]),
        (["ada.py", "bob.py", "ledger.py"], ["ada", "bob"]),
    ],
)
def test_the_courses_files_are_no_students(tmp_path, paths, students):
    wanted = tuple(f"{name}.py" for name in "abcd")
    write(tmp_path, dict.fromkeys(paths, "x = 1"))
    assert [one.id for one in read_class(tmp_path, wanted, given=["ledger.py"]).handins] == students


def test_a_file_under_the_students_name_is_known_by_its_methods(tmp_path):
    course = load_assignment(write(tmp_path, COURSE) / "assignment.toml")
    (ada,) = read_class(write(tmp_path / "class", {"ada.py": BANK}), course.files).handins
    assert submission_of("ada", ada.entries, course).sources["bank.py"].files == {"bank.py": BANK}


def test_stubs_stand_within_their_class(tmp_path):
    text = starting_files(plan_of(write(tmp_path, COURSE)))["bank.py"]
    compile(text, "bank.py", "exec")
    assert [(one.name, one.parameters, one.is_blank) for one in functions_in(text)] == [
        ("Account.__init__", "self, ledger", True),
        ("Account.can_pay", "self, amount", True),
        ("Account.withdraw", "self, amount", True),
    ]


def test_the_kit_and_the_bundle_are_the_courses_own(tmp_path):
    extra = "\n@can_pay.check\ndef unasked(call):\n    assert False\n"
    settings = WITH_STARTER["assignment.toml"].replace("answers.py", "bank.py")
    files = {"assignment.toml": settings.replace("points = 4", 'points = 4\nskip = ["unasked"]')}
    files |= {"bank.py": BANK, "my_tasks.py": TASKS + extra}
    course, kit = write(tmp_path / "course", WITH_STARTER | files), tmp_path / "kit"
    assert cspgrade("kit", "--out", kit, cwd=course).returncode == 0
    assert ((kit / "bank.py").read_text(), (kit / "ledger.py").read_text()) == (BLANK, LEDGER)
    said = (kit / "HANDOUT.md").read_text() + (kit / "README.md").read_text()
    assert "`Account.withdraw(self, amount)`" in said
    assert not any(word in said for word in ("solver", "csp.py", "Unasked"))
    wheel = unpacked(next(kit.glob("checker/*.whl")), tmp_path / "checker")
    assert not any(b"book(-amount)" in data or "tasks/pro" in name for name, data in wheel.items())
    write(kit, {"bank.py": BANK})
    assert "2 passed" in run_copy(tmp_path / "checker", "pytest", "-q", cwd=kit).stdout
    assert "would be lost" in cspgrade("kit", "--out", kit, cwd=course).stderr

    root = write(tmp_path / "gradescope", {"submission/bank.py": BANK.replace("<=", "<")})
    write(root, {"bundle.zip": bundle(load_assignment(course / "assignment.toml"))})
    unpacked(root / "bundle.zip", root / "source")
    settings = root / "source/harness/_bundled/instances/template.toml"
    settings.write_text(settings.read_text().replace('"unprivileged"', ""))  # that needs root
    run_copy(root / "source", "harness.publish.gradescope.run", root, cwd=root)
    results = json.loads((root / "results/results.json").read_text())
    assert [test["score"] for test in results["tests"]] == [3, 8]


@pytest.mark.parametrize(
    ("old", "new"),
    [('= "starter"', '= "."'), ('"ledger.py"', '"answers.py"'), ('"ledger.py"', '"cases"')],
)
def test_no_setting_puts_a_secret_into_the_kit(tmp_path, old, new):
    plan_of(write(tmp_path, WITH_STARTER | {"bank.py": BANK}))
    write(tmp_path, {"assignment.toml": WITH_STARTER["assignment.toml"].replace(old, new)})
    assert "would hand the s" in cspgrade("kit", "--out", "kit", cwd=tmp_path).stderr
    assert not (tmp_path / "kit").exists()


def test_only_what_a_task_uses_is_compared_where_the_starter_is_unknown(tmp_path):
    course = built_in(FORMS[0])
    files = reference_sample(course.form).files | files_of(course.form, "given")
    files[course.hand_in[0]] += "\ndef draws():\n    return 'the starter has this'\n"
    write(tmp_path / "ada", files)
    (work,), _ = read_works(course, tmp_path, tmp_path / "out")
    text = work.files[course.hand_in[0]]
    assert "def " in text and "the starter has" not in text
    assert work.files.keys().isdisjoint(course.trusted)


def test_a_changed_given_file_call_or_skip_is_graded_again(tmp_path):
    tasks = TASKS + "\n@can_pay.check\ndef further(call):\n    assert call.args\n"
    write(tmp_path, COURSE | {"my_tasks.py": tasks})

    def changed(name, text):
        before = plan_of(tmp_path).task_digests()
        after = plan_of(write(tmp_path, {name: text})).task_digests()
        return [task for task in before if before[task] != after[task]]

    assert changed("ledger.py", LEDGER + "FEE = 1") == ["can_pay", "withdraw"]
    assert changed("my_tasks.py", tasks.replace("list(account", "tuple(account")) == ["withdraw"]
    skipping = SETTINGS.replace("points = 4", 'points = 4\nskip = ["further"]')
    assert changed("assignment.toml", skipping) == ["can_pay", "withdraw"]


@pytest.mark.parametrize(("name", "words"), [("", "a name is empty"), ("gone", "or folder")])
def test_a_starter_that_names_nothing_is_refused(tmp_path, name, words):
    write(tmp_path, COURSE | {"assignment.toml": f'starter = "{name}"{SETTINGS}'})
    assert words in cspgrade("kit", "--out", "kit", cwd=tmp_path).stderr
