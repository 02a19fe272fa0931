import csv
import re

import pytest

from tests.support import cspgrade, reference_with, write

# Mean cells left for P = 0.2, 0.4, 0.6 and 0.8, from a Utah CS 4300 student report (200 trials).
PUBLISHED_CELLS = {
    4: (0, 0.22, 1.92, 8.075),
    5: (0.095, 0.75, 5.64, 17.14),
    6: (0, 0.54, 13.115, 28.025),
    7: (0, 2.725, 23.21, 38.525),
    8: (0, 7.535, 36.05, 50.815),
    9: (0, 13.44, 47.095, 64.895),
    10: (0.12, 25.195, 58.915, 80.105),
}


def experiment(out, *arguments):
    ran = cspgrade("experiment", *arguments, "--out", out)
    assert ran.returncode == 0, ran.stderr
    page = (out / "report.html").read_text()
    assert page.count("data:image/png") == len(list(out.glob("*.png"))) > 0
    assert page.rindex("</figure>") < page.index("<details") < page.index("<table")
    assert "<strong></strong>" not in page
    with (out / "data.csv").open(newline="") as file:
        return list(csv.DictReader(file))


def test_the_cells_left_match_the_published_table(tmp_path):
    rows = experiment(tmp_path, "ac1-vs-ac3")
    assert len(rows) == 7 * 6 * 2
    for row in rows:
        n = int(row["n"])
        published = (0, *PUBLISHED_CELLS[n], n * n)[round(5 * float(row["p"]))]
        error = float(row["cells_after_sd"]) / 200**0.5
        assert float(row["cells_after"]) == pytest.approx(published, abs=max(4 * error, 0.15)), row


def test_dfsb_plus_needs_about_one_state_per_vertex(tmp_path):
    rows = experiment(tmp_path, "coloring", "--sizes", "50,100", "--trials", "3")
    states = [float(row["states"]) for row in rows if row["algorithm"] == "mac"]
    assert states == pytest.approx([50, 100], rel=0.05)
    finding = f"At 100 vertices, DFSB++ took {states[1]:.0f} states on average, against"
    assert finding in (tmp_path / "report.html").read_text()


def test_unfinished_and_failed_runs_are_shown(tmp_path):
    write(tmp_path, {"solver.py": reference_with("def min_conflicts(*arguments): 1 / 0")})
    options = ("--time-limit", "0.5", "--trials", "1", "--solver", tmp_path / "solver.py")
    rows = experiment(tmp_path, "easy-hard", *options)
    ends = {(row["instance"], row["algorithm"]): row["gave_up"] + row["failed"] for row in rows}
    assert (ends["hard", "backtracking"], ends["easy", "min-conflicts"]) == ("10", "01")
    page = (tmp_path / "report.html").read_text()
    assert "1 of 1 hit the limit" in page
    assert "ZeroDivisionError" in page
    assert re.search(r"against at least [\d,.]+ for DFSB; Min-conflicts gave no result", page)


def test_futoshiki_takes_more_states_on_larger_boards(tmp_path):
    rows = experiment(tmp_path, "futoshiki", "--sizes", "3,5", "--trials", "1")
    assert all(float(a["states"]) < float(b["states"]) for a, b in zip(rows[:5], rows[5:]))
