import json

import pytest

from harness.experiments.running import open_solver, propagate
from harness.experiments.trace import trace
from harness.problems import families
from harness.running.asking import Session
from tests.support import cspgrade, reference_with, write

# Board size, the rows that are not full, and the rows after arc consistency.
WORKED = [
    (4, {0: [1], 1: [2, 3], 2: [0], 3: [2]}, [[1], [3], [0], [2]]),
    (4, {}, [[0, 1, 2, 3]] * 4),
    (4, {1: [0]}, [[2], [0], [3], [1]]),
    (4, {0: [0]}, None),
    (4, {0: [1]}, [[1], [3], [0], [2]]),
    (5, {0: [1]}, [[1], [3, 4], [0, 2], [0, 2], [3, 4]]),
    (9, {0: [0]}, [[0]] + [[c for c in range(9) if c not in (0, i)] for i in range(1, 9)]),
]


@pytest.mark.parametrize("algorithm", ["ac1", "ac3"])
@pytest.mark.parametrize(("side", "start", "after"), WORKED)
def test_the_worked_queens_cases(algorithm, side, start, after):
    problem = families.queens([start.get(row, range(side)) for row in range(side)]).problem
    with Session(open_solver(None)) as session:
        (run,) = propagate(session, algorithm, [problem], 10)
    left = [problem.values(x, mask) for x, mask in enumerate(run.masks)]
    assert (left if run.status == "solved" else None) == after
    rows = [f"X{x} {{{str(row)[1:-1]}}}" for x, row in enumerate(after or [])]
    ending = f"Arc consistent: {'  '.join(rows)}" if after else "The domain of"
    assert list(trace(problem, algorithm))[-1].startswith(ending)


def solve(tmp_path, text, *options):
    return cspgrade("solve", write(tmp_path, {"x": text}) / "x", *options, cwd=tmp_path)


def test_json_has_the_fields_of_the_contract(tmp_path):
    line = json.loads(solve(tmp_path, "0<0\n\n0 0", "--json").stdout)
    assert line | {"seconds": 0, "checks": 0} == {
        "status": "solved",
        "solution": [1, 2, 2, 1],
        "variables": 4,
        "constraints": 4,
        "states": 4,
        "prunings": 4,
        "seconds": 0,
        "checks": 0,
    }


def test_the_answer_has_the_shape_of_its_format(tmp_path):
    ran = cspgrade(
        "solve", "--trace", "--html", write(tmp_path, {"x": "0<0\n\n0 0"}) / "x", cwd=tmp_path
    )
    assert "queue: (r0c0, r0c1)" in ran.stdout
    assert "\n1<2\n\n2 1\n# Solved and verified. 4 states" in ran.stdout
    assert "<svg" in (tmp_path / "solution.html").read_text()


@pytest.mark.parametrize(
    ("text", "options", "status"),
    [
        ("3", [], "unsatisfiable"),
        ("1 0\n0 0", [], "unsatisfiable"),
        ("3", ["--algorithm", "min-conflicts", "--max-steps", "50"], "gave_up"),
        ("40", ["--algorithm", "backtracking", "--time-limit", "0.2"], "gave_up"),
        ("3000 0 2", ["--algorithm", "backtracking"], "solved"),
    ],
)
def test_giving_up_is_never_unsatisfiable(tmp_path, text, options, status):
    ran = solve(tmp_path, text, "--json", *options)
    assert (ran.returncode, json.loads(ran.stdout)["status"]) == (0, status)


@pytest.mark.parametrize("answer", ["None", "dict.fromkeys(csp.variables, 0)"])
def test_a_wrong_answer_is_not_passed_on(tmp_path, answer):
    write(tmp_path, {"solver.py": reference_with(f"def mac_search(csp): return {answer}")})
    ran = solve(tmp_path, "4", "--json", "--solver", "solver.py")
    assert (ran.returncode, json.loads(ran.stdout)["status"]) == (1, "gave_up")
