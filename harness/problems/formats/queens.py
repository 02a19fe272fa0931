"""N-Queens: a size, or a square board on which 1 marks the open cells."""

from harness.problems import families
from harness.problems.families import Instance
from harness.problems.formats.lines import Line
from harness.problems.limits import within_limit
from harness.problems.rules import Label


def read(lines: list[Line], colors: int | None) -> list[Instance]:
    first = lines[0]
    if len(lines) == 1 and len(first.words()) == 1:
        (side,) = first.integers(first.words(), 1, "the size of the board")
        # A lone 0 is the board of one closed cell.
        rows = [range(within_limit("queens", side, first.place))] * side or [range(0)]
        return [families.queens(rows)]
    side = within_limit("queens", len(lines), first.place)
    board = []
    for line in lines:
        cells = "".join(line.words())
        if cells.strip("01"):
            raise line.error("a board holds only 0 (closed) and 1 (open).")
        if len(cells) != side:
            raise line.error(f"the board has {side} rows, but this one has {len(cells)} cells.")
        board.append([column for column, cell in enumerate(cells) if cell == "1"])
    return [families.queens(board)]


def write(instance: Instance) -> str:
    domains = instance.problem.domains
    if all(len(domain) == instance.side for domain in domains):
        return f"{instance.side}\n"
    return _board(instance.side, [set(domain) for domain in domains])


def write_solution(instance: Instance, values: list[Label]) -> str:
    return _board(instance.side, [{column} for column in values])


def _board(side: int, rows: list[set[int]]) -> str:
    return "".join(" ".join(str(int(c in row)) for c in range(side)) + "\n" for row in rows)
