"""Other people's files, where they are at hand. CSPGRADE_PUBLIC_DATA names their folder."""

import json
import os
from pathlib import Path

import pytest

from tests.support import ROOT, cspgrade

DATA = Path(os.environ.get("CSPGRADE_PUBLIC_DATA", ROOT.parent / "shared" / "public-data"))
pytestmark = pytest.mark.skipif(not DATA.is_dir(), reason="the public files are not at hand")
# Each graph's chromatic number and distinct edges.
DIMACS = {
    "myciel3": (4, 20),
    "myciel4": (5, 71),
    "queen5_5": (5, 160),
    "queen6_6": (7, 290),
    "anna": (11, 493),
    "jean": (10, 254),
    "games120": (9, 638),
    "homer": (13, 1628),
    "DSJC125.1": (5, 736),
}


def solve(name, *options):
    lines = cspgrade("solve", DATA / name, "--json", *options).stdout.splitlines()
    return [json.loads(line) for line in lines]


@pytest.mark.parametrize("name", DIMACS)
def test_dimacs_at_its_chromatic_number(name):
    colors, edges = DIMACS[name]
    (line,) = solve(f"dimacs/{name}.col", "--colors", colors)
    assert (line["status"], line["constraints"]) == ("solved", edges)


@pytest.mark.parametrize("name", ["myciel3", "myciel4", "queen5_5"])
def test_dimacs_with_one_color_fewer(name):
    (line,) = solve(f"dimacs/{name}.col", "--colors", DIMACS[name][0] - 1)
    assert line["status"] == "unsatisfiable"


@pytest.mark.parametrize(
    ("name", "algorithm", "edges"),
    [
        ("backtrack_easy", "mac", 16),
        ("backtrack_hard", "mac", 1750),
        ("minconflict_easy", "min-conflicts", 50),
        ("minconflict_hard", "min-conflicts", 420),
    ],
)
def test_course_colorings(name, algorithm, edges):
    (line,) = solve(f"coloring/{name}", "--algorithm", algorithm)
    assert (line["status"], line["constraints"]) == ("solved", edges)
    assert algorithm != "mac" or line["states"] <= 1000


@pytest.mark.parametrize("number", [1, 2])
def test_futoshiki_is_printed_as_the_course_prints_it(number):
    printed = cspgrade("solve", DATA / f"futoshiki/p6_input{number}.txt").stdout
    assert printed.startswith((DATA / f"futoshiki/p6_output{number}.txt").read_text())


def test_the_large_futoshiki():
    (line,) = solve("futoshiki/curr_board_8x8.txt")
    rows = "37162458 73418265 45837621 16345782 61283574 82576143 54621837 28754316"
    assert "".join(map(str, line["solution"])) == rows.replace(" ", "")


def test_sudoku():
    euler = solve("sudoku/p096_sudoku.txt")
    assert sum(int("".join(map(str, line["solution"][:3]))) for line in euler) == 24702
    assert [line["status"] for line in solve("sudoku/sudoku-hardest.txt")] == ["solved"] * 11
