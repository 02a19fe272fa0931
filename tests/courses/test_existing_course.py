"""A course with its own files, classes and methods, whose students' files stay unchanged."""

import subprocess
import sys

import pytest

from harness.assignment.loading import load_assignment
from harness.assignment.plan import make_plan
from harness.audit.own_tasks import review_own_tasks
from harness.common.errors import InputError
from harness.grading.grader import grade_submission
from harness.intake.reading import submission_at
from harness.report.pages import student_page
from harness.results.result import to_json
from tests.support import REFERENCE, failure_of, line_of, scores, task_of, write

SETTINGS = """
hand_in = ["bank.py"]
given = ["ledger.py"]
checks = ["my_tasks.py"]
solution = "answers.py"
[credit]
slip = 0.75
[tasks.can_pay]
points = 4
[tasks.withdraw]
points = 8
"""
LEDGER = """
class Ledger:
    def __init__(self, balance):
        self.balance = balance

    def book(self, amount):
        if self.balance + amount < 0:
            raise ValueError("overdrawn")
        self.balance += amount
"""
BANK = """
class Account:
    def __init__(self, ledger):
        self.ledger = ledger

    def can_pay(self, amount):
        return amount <= self.ledger.balance

    def withdraw(self, amount):
        if not self.can_pay(amount):
            return []
        self.ledger.book(-amount)
        return [amount]
"""
TASKS = """
from cspgrade import Task, Wrong

SECRET = "the expected answer"
can_pay = Task("can_pay", "amount", "Is there enough?", function="bank.Account.can_pay")
withdraw = Task(
    "withdraw", "amount", "Take it out.", function="bank.Account.withdraw", helpers=["can_pay"]
)


def sums(draw):
    return draw.random.randint(0, 6), draw.random.randint(1, 6)


can_pay.cases(count=40)(sums)
withdraw.cases(count=40)(sums)


def opened(balance):
    import bank, ledger

    return bank.Account(ledger.Ledger(balance))


@can_pay.calls
def asked(balance, amount):
    return bool(opened(balance).can_pay(amount))


@withdraw.calls
def on_a_new_account(balance, amount):
    account = opened(balance)
    return list(account.withdraw(amount)), account.ledger.balance


@withdraw.shows
def as_a_row(balance, amount):
    return {"Coins": [["o"] * balance + [None]], "Wanted": str(amount)}


@can_pay.check
def is_right(call):
    assert call.result == (call.args[1] <= call.args[0]), SECRET


@withdraw.check
def pays_what_is_there(call):
    balance, amount = call.args
    due = ([amount], balance - amount) if amount <= balance else ([], balance)
    if call.result != due:
        raise Wrong("paid another amount.", expected=due)
"""
COURSE = {
    "assignment.toml": SETTINGS,
    "ledger.py": LEDGER,
    "my_tasks.py": TASKS,
    "answers.py": BANK,
}


@pytest.fixture(scope="module")
def course(tmp_path_factory):
    return write(tmp_path_factory.mktemp("course"), COURSE)


def plan_of(folder):
    return make_plan(load_assignment(folder / "assignment.toml"))


def graded(course, folder, bank, **others):
    plan = plan_of(course)
    write(folder, {"bank.py": bank} | {f"{name}.py": text for name, text in others.items()})
    result = grade_submission(plan, submission_at(folder, plan.assignment))
    to_json(result)
    return result


def test_the_courses_file_takes_the_place_of_the_students_copy(course, tmp_path, either_worker):
    result = graded(course, tmp_path, "import ledger\n" + BANK, ledger="raise SystemExit")
    assert result["score"] == 12
    assert "Your ledger.py differs" in result["notices"][0]["text"]


def test_a_slip_in_a_method_of_a_long_class_is_found_and_costs_one_task(course, tmp_path):
    bank = BANK.replace("<=", "<") + "    # a remark\n" * 300 + "    def other(self): pass\n"
    result = graded(course, tmp_path, bank)
    assert scores(result) == {"can_pay": 3, "withdraw": 8}
    task = task_of(result, "can_pay")
    assert (task["slip"]["file"], task["slip"]["line"]) == ("bank.py", line_of(bank, "amount < "))
    assert task["code"]["text"].count("def ") == 1
    assert task_of(result, "withdraw")["stand_ins"] == ["can_pay"]


def test_two_methods_with_a_slip_each_are_priced_apart(course, tmp_path):
    result = graded(course, tmp_path, BANK.replace("<=", "<").replace("if not", "if"))
    assert scores(result) == {"can_pay": 3, "withdraw": 6}


def test_the_snippet_builds_the_courses_own_objects(course, tmp_path):
    result = graded(course, tmp_path, BANK.replace("(-amount)", "(amount)"), ledger=LEDGER)
    example = failure_of(result, "withdraw")["example"]
    assert "bank.Account(ledger.Ledger(balance))" in example["code"]
    run = subprocess.run([sys.executable, "-c", example["code"]], cwd=tmp_path, capture_output=True)
    amount = int(example["figures"][1]["text"])
    assert run.stdout.startswith(f"([{amount}], ".encode())
    assert '<td class="blocked">' in student_page(result)


@pytest.mark.parametrize(
    ("right", "wrong", "words"),
    [
        ("not self.can_pay(amount)", "False", "ValueError: overdrawn"),
        ("return []", "return None", "'NoneType' object is not iterable"),
        ("withdraw(self, amount)", "withdraw(self)", "cannot be called as the handout says"),
        ("withdraw(self, amount):", "withdraw(self, amount)", "syntax error"),
    ],
)
def test_what_the_student_caused_is_the_students(course, tmp_path, right, wrong, words):
    result = graded(course, tmp_path, BANK.replace(right, wrong))
    check = failure_of(result, "withdraw")
    assert (check["status"], scores(result)["can_pay"]) == ("crashed", 4)
    assert words in check["message"] and check.get("file", "bank.py") == "bank.py"


@pytest.mark.parametrize(
    ("file", "right", "wrong"),
    [
        ("my_tasks.py", "account.ledger.balance", "account.ledger.balanse"),
        ("my_tasks.py", "ledger.Ledger(balance)", "ledger.Ledger()"),
        ("ledger.py", "class Ledger:", "class Ledger(Missing):"),
        ("ledger.py", "class Ledger:", "class Ledger"),
    ],
)
def test_a_fault_of_the_course_is_a_grader_error_with_its_line(tmp_path, file, right, wrong):
    text = COURSE[file].replace(right, wrong)
    course = write(tmp_path / "course", COURSE | {file: text})
    bank = "import ledger\n" * ("Missing" in wrong) + BANK
    check = failure_of(graded(course, tmp_path / "ada", bank), "withdraw")
    assert check["status"] == "grader_error"
    assert f"{file} line {line_of(text, wrong)}" in check["message"]


def test_no_check_and_no_other_part_of_the_solution_reaches_the_worker(course):
    plan = plan_of(course)
    (code,) = plan.assignment.worker_code.modules().values()
    assert b"opened" in code and b"expected answer" not in code and b"another amount" not in code
    assert b"book" not in plan.stand_ins(("can_pay",)).code


@pytest.mark.parametrize("body", ["raise NotImplementedError", "pass"])
def test_a_blank_method_is_not_attempted(course, tmp_path, body):
    result = graded(course, tmp_path, BANK.replace("return amount <= self.ledger.balance", body))
    assert failure_of(result, "can_pay")["status"] == "not_attempted"


def test_a_helper_with_the_name_of_its_task_is_searched_too(tmp_path):
    helper = REFERENCE.replace("if csp.allows(xi, a, xj, b)", "if not csp.allows(xi, a, xj, b)")
    solver = "import helpers\ndef revise(csp, xi, xj):\n    return helpers.revise(csp, xi, xj)"
    write(
        tmp_path, {"assignment.toml": "[tasks.revise]", "helpers.py": helper, "solver.py": solver}
    )
    plan = plan_of(tmp_path)
    (task,) = grade_submission(plan, submission_at(tmp_path, plan.assignment))["tasks"]
    assert task["slip"]["file"] == "helpers.py"


def test_the_solution_may_import_a_file_beside_it_and_is_blamed_by_its_own_line(tmp_path):
    answers = "from rules import covers\n" + BANK.replace(
        "amount <= self", "covers(amount) <= self"
    )
    files = COURSE | {"answers.py": answers, "rules.py": "covers = abs"}
    assert review_own_tasks(plan_of(write(tmp_path, files))) == ([], [])
    write(tmp_path, {"answers.py": answers.replace("covers(amount)", "covers()")})
    faults, _ = review_own_tasks(plan_of(tmp_path))
    assert f"answers.py line {line_of(answers, 'covers(amount)')}" in faults[0]


def test_a_check_can_be_skipped_under_another_file_name(tmp_path):
    settings = 'hand_in = ["mine.py"]\n[tasks.select_unassigned_variable]\nskip = ["tie_break"]'
    mine = REFERENCE.replace("return max(tied, key", "return min(tied, key")
    plan = plan_of(write(tmp_path, {"assignment.toml": settings, "mine.py": mine}))
    result = grade_submission(plan, submission_at(tmp_path, plan.assignment))
    assert [check["score"] for check in result["tasks"][0]["checks"]] == [5.6, 1.4]
    write(tmp_path, {"assignment.toml": settings.replace("tie_break", "fewest_values")})
    with pytest.raises(InputError, match="is the core check"):
        plan_of(tmp_path)


def test_a_group_gets_its_count_or_says_why_not(tmp_path, capsys):
    tasks = TASKS.replace("withdraw.cases(count=40)", "withdraw.cases(count=90)")
    assert (
        len(plan_of(write(tmp_path, COURSE | {"my_tasks.py": tasks})).cases("withdraw")["sums"])
        == 42
    )
    assert "withdraw.sums has 42 cases, and not 90" in capsys.readouterr().err
    write(tmp_path, {"my_tasks.py": tasks.replace("(0, 6)", "(0, 10**6)")})
    assert len(plan_of(tmp_path).cases("withdraw")["sums"]) == 90
