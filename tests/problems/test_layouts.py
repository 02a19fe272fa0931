"""Instance files in the layouts of other courses, and files that only look like one."""

import os
import struct
import subprocess
import sys
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from harness.common.errors import InputError
from harness.problems import families
from harness.problems.formats.files import parse_instances

SOLVED = "".join(
    str((row * 3 + row // 3 + column) % 9 + 1) for row in range(9) for column in range(9)
)
PUZZLE = "".join(digit if cell % 3 else "0" for cell, digit in enumerate(SOLVED))


@st.composite
def futoshikis(draw):
    side, rng = draw(st.integers(3, 9)), Random(draw(st.integers()))
    cells = range(side * side)
    givens = [rng.randint(1, side) if cell % side and rng.random() < 0.3 else 0 for cell in cells]
    pairs = [(c, c + 1) for c in cells if (c + 1) % side] + [(c, c + side) for c in cells[:-side]]
    signs = [pair[:: rng.choice([1, -1])] for pair in rng.sample(pairs, rng.randint(0, side + 2))]
    return families.futoshiki(side, givens, sorted(signs))


def rows(puzzle, between=" "):
    side = puzzle.side
    return [between.join(map(str, puzzle.givens[r * side :][:side])) for r in range(side)]


def marks(puzzle, down, none, smaller, larger):
    side, step = puzzle.side, puzzle.side if down else 1
    known = dict.fromkeys(puzzle.signs, smaller) | {pair[::-1]: larger for pair in puzzle.signs}
    return [
        [known.get((c, c + step), none) for c in range(r * side, r * side + side - (not down))]
        for r in range(side - down)
    ]


def pairs(puzzle):
    return [[n + 1 for cell in sign for n in divmod(cell, puzzle.side)] for sign in puzzle.signs]


def three_blocks(p):
    signs = marks(p, False, *"0<>") + marks(p, True, *"0^v")
    return [*rows(p), *map(" ".join, signs)]


def signed_blocks(p):
    signs = marks(p, False, "0", "1", "-1") + marks(p, True, "0", "1", "-1")
    return [str(p.side), "# grid", *rows(p, ", "), "# signs", *map(", ".join, signs)]


def one_line(p):
    parts = zip(rows(p, ""), marks(p, False, *"-<>"), [*marks(p, True, *"-<>"), []])
    return ["".join("".join(map("".join, zip(r, [*a, ""]))) + "".join(d) for r, a, d in parts)]


def start_and_rel(p):
    named = (f"{chr(64 + a)}{b};{chr(64 + c)}{d}" for a, b, c, d in pairs(p))
    return [str(p.side), "START:", *rows(p, ";"), "REL:", *named]


def grid_first(p):
    return ["1", f"{p.side} {len(p.signs)}", *rows(p), *(" ".join(map(str, q)) for q in pairs(p))]


def pairs_first(p):
    lines = grid_first(p)
    return lines[:2] + lines[2 + p.side :] + rows(p)


@pytest.mark.parametrize(
    "layout", [three_blocks, signed_blocks, one_line, start_and_rel, grid_first, pairs_first]
)
@given(puzzle=futoshikis(), form=st.sampled_from(["", "futoshiki"]))
def test_every_futoshiki_layout_gives_the_same_puzzle(layout, puzzle, form):
    assert parse_instances("\n".join(layout(puzzle)), form=form) == [puzzle]


@given(st.lists(futoshikis(), min_size=2, max_size=3))
def test_a_file_may_hold_futoshikis_of_mixed_sizes(puzzles):
    assert parse_instances("\n".join(one_line(p)[0] for p in puzzles)) == puzzles
    lines = [str(len(puzzles)), *(line for p in puzzles for line in grid_first(p)[1:])]
    assert parse_instances("\n".join(lines)) == puzzles


@pytest.mark.parametrize(
    "text",
    [
        f"quizzes,solutions\n{PUZZLE},{SOLVED}",
        f'"solution";"puzzle"\n"{SOLVED}";"{PUZZLE}"',
        f"Spring term\nid,puzzle,solution,rating\n7,{PUZZLE.replace('0', '.')},{SOLVED},2.5",
        f"{PUZZLE},{SOLVED}",
        f"puzzle\n{PUZZLE}",
        f"00a1f3 {PUZZLE} 1.2",
    ],
    ids=range(6),
)
def test_a_sudoku_is_found_in_a_table(text):
    (grid,) = parse_instances(text)
    assert grid.givens == list(map(int, PUZZLE))


@pytest.mark.parametrize(
    ("text", "vertices"),
    [("0 1\n1 2", 3), ("1,2\n2,3", 3), ("3\n1 2\n2 3", 3), ("3\n0 1\n1 2", 3), ("5\n0 1\n1 2", 5)],
)
def test_an_edge_list_counts_from_0_or_from_1(text, vertices):
    assert parse_instances(text, colors=2) == [families.coloring(vertices, [(0, 1), (1, 2)], 2)]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("p band 2 1\ne 1 2 3", "bandwidth coloring"),
        ("p edge 2 1\ne 1 2 3", "bandwidth coloring"),
        ("3 2 3\n0 1 4\n1 2 2\n0 2 2", "bandwidth coloring"),
        ("4\n1 2 4\n3 4 2", "bandwidth coloring"),
        ("c x\np cnf 2 1\n1 -2 0", "satisfiability"),
        ("p tour 2 1\ne 1 2", "not known as graph coloring"),
        ("p edge 2 1\ne 1 2\nf 1 2", "list coloring"),
        ("5 3\n0 1\n1 2\n2 3", "two ways: the line may be an edge.*counted-from-0"),
        ("4\n1 2\n2 3", "two ways: from 0 or from 1"),
        ("6\n0 1\n0 2\n0 3\n1 2\n1 3\n2 3", "two ways: .* vertices or its edges"),
        ("3\n0 1\n2 3", "line 3: the vertices run from 0 to 2"),
        ("1 0 0 0\n0 0 2 0\n0 3 0 0\n0 0 0 4", "small Sudoku"),
        (f"puzzle,cages\n{PUZZLE},a=3", "Sudoku variant"),
        (f"a,b\n{PUZZLE},{''.join(sorted(SOLVED))}", "jigsaw"),
        (f"a,b\n{PUZZLE},{SOLVED}\n{PUZZLE[1:]},{SOLVED}", "line 3: .* spreadsheet"),
        ("1\n4 1\n1 1 1 2\n1 2 1 3\n1 3 1 4\n2 1 2 2\n2 2 2 3", "grid first, or its signs"),
        ("2\n3 0\n0 0 0\n0 0 0\n0 0 0", "number of puzzles, which is 1"),
        ("1\n3 1\n0 0 0\n0 0 0\n0 0 0\n0 0 0 1", "line 6: rows and columns run from 1"),
        ("2\nSTART:\n0;0\n0;0\nREL:\nA1;B2", "line 6: .* cells that touch"),
        ("0 0 0\n0 0 0\n0 0 0\n0 <\n0 0\n0 0\n0 0 0", "has 7 rows in all"),
        ("0 0 0\n0 0 0\n0 0 0\n0 <\n0 0\n0 0\n0 0 <\n0 0 0", "line 7: expected 3 Futoshiki signs"),
        ("0-0--0-0\n0-0-0-0", "line 2: a Futoshiki on one line"),
    ],
    ids=lambda text: text[:24],
)
def test_another_problem_or_a_doubt_is_refused_by_name(text, words):
    with pytest.raises(InputError, match=words):
        parse_instances(text, colors=3)


def test_a_format_settles_a_doubt():
    (graph,) = parse_instances("4 3\n0 1\n1 2\n2 3", colors=2, form="edges")
    assert (graph.problem.size, graph.problem.pair_count()) == (5, 4)


@pytest.mark.skipif(os.name == "nt", reason="needs a pseudo-terminal")
def test_a_long_solve_shows_progress_on_a_terminal_and_not_in_its_result(tmp_path):
    import fcntl
    import pty
    import termios

    (tmp_path / "graph").write_text("2 1 2\n0 1")
    (tmp_path / "solver.py").write_text(
        "import time\ndef mac_search(csp):\n    time.sleep(1.8)\n    return {0: 0, 1: 1}"
    )
    ours, theirs = pty.openpty()
    fcntl.ioctl(theirs, termios.TIOCSWINSZ, struct.pack("4H", 24, 80, 0, 0))
    command = ["solve", tmp_path / "graph", "--solver", tmp_path / "solver.py", "--json"]
    done = subprocess.run(
        [sys.executable, "-m", "harness", *command], stdout=subprocess.PIPE, stderr=theirs
    )
    os.write(theirs, b"end")
    assert b"Solving" in os.read(ours, 10_000)
    assert done.stdout.startswith(b'{"status": "solved"') and done.stdout.count(b"\n") == 1
