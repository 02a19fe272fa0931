"""More layouts in which instances are found, and dates as spreadsheets save them."""

from datetime import datetime

import pytest

from harness.common.errors import InputError
from harness.common.moments import order_shown_by, parse_moment
from harness.problems.formats.files import parse_instances


def edges(text, **options):
    (graph,) = parse_instances(text, colors=3, **options)
    return graph.problem.size, sorted(c[:2] for c in graph.problem.constraints)


def board(text):
    (puzzle,) = parse_instances(text)
    return puzzle.side, list(puzzle.givens), sorted(puzzle.signs)


@pytest.mark.parametrize(
    ("text", "form"),
    [
        ("4\n0 1 0 0\n1 0 1 0\n0 1 0 1\n0 0 1 0", ""),
        ("4\n0100\n0010\n0001\n0000", ""),
        ("0,1,0,0\n1,0,1,0\n0,1,0,1\n0,0,1,0", ""),
        ("4 3\n0 1\n1 2\n2 3", ""),
        ("4 3\n1 2\n2 3\n3 4", ""),
        ("3\n0 1\n1 2\n2 3", "edge-count"),
    ],
)
def test_a_path_in_each_layout(text, form):
    assert edges(text, form=form) == (4, [(0, 1), (1, 2), (2, 3)])


@pytest.mark.parametrize("text", ["4\n1 2\n2 3", "4 2\n1 2\n2 3"])
def test_the_format_that_the_message_names_settles_it(text):
    with pytest.raises(InputError, match="--format counted-from-0"):
        edges(text)
    assert edges(text, form="counted-from-0") == (4, [(1, 2), (2, 3)])
    assert edges(text, form="counted-from-1") == (4, [(0, 1), (1, 2)])


@pytest.mark.parametrize(
    "text",
    [
        "     \n    ^\n2>   \n     \n     \n",
        "\n    ^\n2>\n",
        "# a remark\n\n    ^\n2>\n\n\n\n",
        ". . .\n    ^\n2>. .\n\n. . .",
        "3\n1\n2 1 2\n2\n2 1 2 2\n2 3 1 3\n",
    ],
)
def test_a_futoshiki_in_each_layout(text):
    assert board(text) == board("0 0 0\n    ^\n2>0 0\n\n0 0 0")


def test_a_square_without_a_count_or_colors_reads_in_two_ways():
    with pytest.raises(InputError, match="--format matrix"):
        parse_instances("0 1 0 0\n1 0 1 0\n0 1 0 1\n0 0 1 0")


def test_a_misplaced_sign_is_named_by_its_column():
    with pytest.raises(InputError, match="line 1: > cannot stand in column 3"):
        board("2 >\n\n  1")


@pytest.mark.parametrize(
    "text",
    ["1 Oct 2026 10:00", "01.10.2026 10:00", "1-Oct-26 10:00", "Thu, October 1, 2026 10:00 AM"],
)
def test_a_date_that_cannot_be_misread(text):
    assert parse_moment(text) == datetime(2026, 10, 1, 10)


def test_another_row_or_a_setting_says_which_number_is_the_day():
    with pytest.raises(InputError, match="date_order"):
        parse_moment("10/1/2026")
    assert parse_moment("10/1/2026", order_shown_by(["10/1/2026", "9/30/2026 8:00"])).month == 10
    assert parse_moment("10/1/2026", order_shown_by(["13/1/2026"])).month == 1
    with pytest.raises(InputError, match="has the day first"):
        order_shown_by(["13/1/2026", "1/13/2026"])
