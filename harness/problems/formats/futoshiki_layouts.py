"""Futoshiki in the layouts that list its signs instead of drawing them."""

import re
from collections.abc import Callable, Iterable
from math import isqrt

from harness.common.errors import InputError
from harness.problems import families
from harness.problems.families import Edge, Instance
from harness.problems.formats.lines import Line
from harness.problems.limits import within_limit

Reader = Callable[[list[Line]], list[Instance]]

# Whether the left or upper cell is the smaller.
_ACROSS = {"<": True, ">": False, "1": True, "+1": True, "-1": False}
_DOWN = {"^": True, "v": False, "V": False, "1": True, "+1": True, "-1": False}


def reader_for(lines: list[Line]) -> Reader | None:
    """Told by how the file starts, so that a fault further down is named in its own terms."""
    if re.match(r"\s*[0-9]([-<>][0-9])+[-<>]{2}", lines[0].text):
        return _one_line_each
    if any(_is_label(line, "START") for line in lines[:2]):
        return _start_and_rel
    if (
        [len(line.words()) for line in lines[:3]] in ([1, 1, 3], [1, 1, 1])
        and all(
            len(line.text.strip(" \t,;")) < 3 and line.words()[0].isdecimal() for line in lines[:2]
        )
        and lines[0].words()[0][0] in "23456789"
    ):
        return _givens_and_pairs
    rest = _after_number(lines)
    widths = [len(line.words()) for line in rest[:12]]
    if len(widths) < 3 or not all(word.isdecimal() for word in rest[0].words()):
        return None
    side = widths[0]
    if widths[: side + 1] == [side] * side + [side - 1] and (side > 2 or widths[3:] == [1, 2]):
        return _three_blocks
    if side == 2 and max(widths[1:4]) > 2 and str(widths[1]) in ("4", rest[0].words()[0]):
        return _coordinate_pairs
    return None


def without_size(lines: list[Line]) -> tuple[int, list[Line]]:
    """The side of the board, and the lines after the one that may announce it."""
    rest = _after_number(lines)
    first = next((line for line in rest if not _is_label(line, "START")), lines[0])
    side = within_limit("cells on a side", len(re.findall("[0-9]+", first.text)), first.place)
    if rest is not lines and lines[0].words() != [str(side)]:
        raise lines[0].error(f"this is not the size of the board, whose rows have {side} cells.")
    return side, rest


def _after_number(lines: list[Line]) -> list[Line]:
    words = lines[0].words()
    return lines[1:] if len(lines) > 1 and len(words) == 1 and words[0].isdecimal() else lines


def _is_label(line: Line, label: str) -> bool:
    return line.text.strip(" \t,;:").upper() == label


def _digits(line: Line, words: list[str], side: int) -> list[int]:
    row = line.integers(words, side, f"a row of {side} cells")
    if max(row) > side:
        raise line.error(f"the digits run from 1 to {side}, with 0 for an empty cell.")
    return row


def _grid(rows: list[Line], side: int) -> list[int]:
    return [digit for line in rows for digit in _digits(line, line.words(), side)]


def _sign(cell: int, other: int, is_smaller: bool) -> Edge:
    return (cell, other) if is_smaller else (other, cell)


def _neighbors(line: Line, numbers: list[int], side: int) -> Edge:
    """The cells of `row column row column`, from 1."""
    row, column, other_row, other_column = numbers
    if not 1 <= min(numbers) <= max(numbers) <= side:
        raise line.error(f"rows and columns run from 1 to {side}.")
    if abs(row - other_row) + abs(column - other_column) != 1:
        raise line.error("a Futoshiki sign stands between two cells that touch.")
    return (row - 1) * side + column - 1, (other_row - 1) * side + other_column - 1


def _puzzle(side: int, givens: list[int], signs: Iterable[Edge]) -> Instance:
    return families.futoshiki(side, givens, sorted(set(signs)))


def _one_line_each(lines: list[Line]) -> list[Instance]:
    within_limit("puzzles", len(lines))
    return [_one_line(line) for line in lines]


def _one_line(line: Line) -> Instance:
    text = line.text.strip(" \t,;")
    side = within_limit("cells on a side", isqrt(len(re.findall("[0-9]", text))), line.place)
    row = "[-<>]".join(["[0-9]"] * side)
    if side < 2 or not re.fullmatch(f"[-<>]{{{side}}}".join([row] * side), text):
        raise line.error(
            "a Futoshiki on one line has N rows of N digits with -, < or > between them, "
            "and N such signs between two rows."
        )
    givens, signs = [], []
    for first, start in zip(range(0, side * side, side), range(0, len(text), 3 * side - 1)):
        cells, below = text[start:][: 2 * side - 1], text[start + 2 * side - 1 :][:side]
        givens += _digits(line, list(cells[::2]), side)
        for marks, step in ((cells[1::2], 1), (below, side)):
            signs += [_sign(c, c + step, m == "<") for c, m in enumerate(marks, first) if m != "-"]
    return _puzzle(side, givens, signs)


def _three_blocks(lines: list[Line]) -> list[Instance]:
    side, rest = without_size(lines)
    givens, signs = _grid(rest[:side], side), []
    for rows, width, step, marks in (
        (rest[side : 2 * side], side - 1, 1, _ACROSS),
        (rest[2 * side : 3 * side - 1], side, side, _DOWN),
    ):
        for row, line in enumerate(rows):
            words = line.text.replace("\N{MINUS SIGN}", "-").replace(",", " ").replace(";", " ")
            if len(found := words.split()) != width or set(found) - {"0", *marks}:
                one, other, *_ = marks
                raise line.error(f"expected {width} Futoshiki signs: {one}, {other}, 1, -1 or 0.")
            cells = enumerate(found, row * side)
            signs += [_sign(c, c + step, marks[mark]) for c, mark in cells if mark != "0"]
    if len(rest) != 3 * side - 1:
        raise rest[: 3 * side][-1].error(
            f"a Futoshiki in three blocks has {side} rows of digits, {side} of signs across, and "
            f"{side - 1} of signs down, but this one has {len(rest)} rows in all."
        )
    return [_puzzle(side, givens, signs)]


def _start_and_rel(lines: list[Line]) -> list[Instance]:
    side, (start, *rest) = without_size(lines)
    if not _is_label(start, "START") or len(rest) <= side or not _is_label(rest[side], "REL"):
        raise start.error(f"expected `START:`, the {side} rows of a Futoshiki, and `REL:`.")
    signs = []
    for line in rest[side + 1 :]:
        pair = re.fullmatch(r"([A-Z])([0-9]) ([A-Z])([0-9])", " ".join(line.words()).upper())
        if not pair:
            raise line.error("expected the smaller and the larger cell, as in B3;B4.")
        numbers = [int(p) if p.isdigit() else ord(p) - ord("A") + 1 for p in pair.groups()]
        signs.append(_neighbors(line, numbers, side))
    return [_puzzle(side, _grid(rest[:side], side), signs)]


def _coordinate_pairs(lines: list[Line]) -> list[Instance]:
    rest, puzzles, at = _after_number(lines), list[Instance](), 0
    while at < len(rest):
        header = rest[at]
        side, count = header.integers(header.words(), 2, "a Futoshiki's size and number of signs")
        within_limit("cells on a side", side, header.place)
        within_limit("puzzles", len(puzzles) + 1)
        body, at = rest[at + 1 : at + 1 + side + count], at + 1 + side + count
        if not side or len(body) < side + count:
            raise header.error(f"{side} rows and {count} signs must follow, but {len(body)} do.")
        puzzles.append(_in_either_order(header, body, side))
    if rest is not lines and lines[0].words() != [str(len(puzzles))]:
        raise lines[0].error(f"this is not the number of puzzles, which is {len(puzzles)}.")
    return puzzles


def _in_either_order(header: Line, body: list[Line], side: int) -> Instance:
    orders = [(body[:side], body[side:]), (body[-side:], body[:-side])]
    if len(body[0].words()) != side or (side == 4 and "0" not in body[0].words()):
        orders.reverse()  # the likelier order names the fault
    readings, faults = [], []
    for rows, pairs in orders:
        try:
            signs = [
                _neighbors(line, line.integers(line.words(), 4, "two rows and columns"), side)
                for line in pairs
            ]
            readings.append(_puzzle(side, _grid(rows, side), signs))
        except InputError as fault:
            faults.append(fault)
    if not readings:
        raise faults[0]
    if readings[0] != readings[-1]:
        raise header.error("this Futoshiki reads in two ways: with its grid first, or its signs.")
    return readings[0]


def _givens_and_pairs(lines: list[Line]) -> list[Instance]:
    (side,) = lines[0].integers(lines[0].words(), 1, "the size of a Futoshiki")
    within_limit("cells on a side", side, lines[0].place)
    listed = _counted(lines, 1, "given cells")
    pairs = _counted(lines, 2 + len(listed), "signs")
    if extra := lines[3 + len(listed) + len(pairs) :]:
        raise extra[0].error(f"{len(pairs)} signs are announced, but more lines follow.")
    givens = [0] * side**2
    for line in listed:
        row, column, digit = numbers = line.integers(line.words(), 3, "a row, a column and a digit")
        if not 1 <= min(numbers) <= max(numbers) <= side:
            raise line.error(f"rows, columns and digits run from 1 to {side}.")
        givens[(row - 1) * side + column - 1] = digit
    cells = [(line, line.integers(line.words(), 4, "two rows and columns")) for line in pairs]
    larger_first = (_neighbors(line, numbers, side) for line, numbers in cells)
    return [_puzzle(side, givens, ((small, large) for large, small in larger_first))]


def _counted(lines: list[Line], at: int, what: str) -> list[Line]:
    """The lines that the one at this place counts."""
    if at >= len(lines):
        raise lines[-1].error(f"the number of {what} must follow.")
    (count,) = lines[at].integers(lines[at].words(), 1, f"the number of {what}")
    if len(found := lines[at + 1 : at + 1 + count]) < count:
        raise lines[at].error(f"{count} {what} are announced, but only {len(found)} lines follow.")
    return found
