"""What both ends of a call agree on."""

from collections.abc import Sequence
from enum import Enum, IntEnum
from typing import Any, NamedTuple

UNASSIGNED = -1
FOREIGN = -2  # in place of a position: this is no value of that variable
MAX_STEPS = 20_000  # recorded for one call
MAX_EVENTS = 80_000  # recorded for one replay
MAX_LINE_EVENTS = 25_000  # after so many, lines that change nothing are no longer among them
SHOWN_ARCS = 12  # of a work list, in a trace
MAX_TROUBLES = 10  # reported for one loading of a submission
REPORT_SECONDS = 0.1  # between a portable worker's reports of where a slow call is


class Returns(str, Enum):
    """How a result is read."""

    DATA = "data"  # any plain data, or a problem
    TRUTH = "truth"
    COUNT = "count"
    VARIABLE = "variable"
    VALUES = "values"  # of the variable that was passed
    SOLUTION = "solution"


class Adaptation(NamedTuple):
    """What it takes to call a task on a course's own class, beside the adapter's functions."""

    one_value_is_assigned: bool
    assign: str  # its method for a choice
    folders: tuple[str, ...]  # from which an example imports, on a student's machine
    variable_arguments: int = 1  # how many of the first arguments are variables, at most


class Watch(str, Enum):
    """What is recorded of how a function works."""

    NOTHING = ""
    CHOICES = "choices"  # each assign, with the assignment and the domains before it
    MOVES = "moves"  # the same without the domains
    ARC_VISITS = "looks"  # how often the watched variables are looked at
    WORK = "work"  # totals, and time
    ENDING = "ending"  # the line from which it returned
    REVISIONS = "revisions"  # each arc that it revised, and its work list


def recursion_limit(depth: int) -> int:
    """For a case on which an honest search may need so many levels."""
    return 3000 + 10 * depth


class Event(IntEnum):
    """What happens at one moment of a replay."""

    START = 0  # the state is read for the first time
    LINE = 1
    LOOK = 2  # the course's code is asked about a constraint
    REVISION = 3  # a function is called on an arc
    REVISED = 4  # a change within such a call
    CHANGE = 5
    REST = 6  # all that changed after the recording was cut


class Script(NamedTuple):
    """What a worker must know to record a call. It holds no expected answer."""

    variables: tuple[Any, ...]
    domains: tuple[tuple[Any, ...], ...]
    scopes: Sequence[Sequence[int]]  # the variables of each constraint
    most_lines: int
    goes_on: bool = True  # after those, without being recorded
    shows_looks: bool = True
    # The session fills in these.
    function: str = ""
    waits: bool = False  # what runs before that function only sets it up
    files: Sequence[str] = ()
    questions: Sequence[str] = ()
