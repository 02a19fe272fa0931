"""What result.json holds, as types. result.schema.json says the same for other languages."""

from __future__ import annotations

from typing import Any, Literal, TypedDict

Status = Literal["passed", "failed", "crashed", "timeout", "not_attempted", "grader_error"]


class Place(TypedDict, total=False):
    file: str
    line: int
    cell: int  # in a notebook, within which the line then counts


class Edge(TypedDict):
    x: int
    y: int
    text: str
    marked: bool


class Scene(TypedDict):
    text: str
    variable: int
    assigned: list[str | None]
    domains: list[str]


class Figure(TypedDict, total=False):
    label: str
    text: str
    grid: list[list[str | None]]  # in place of text; None is a blocked cell


class _Example(TypedDict):
    call: str
    variables: list[str]
    focus: list[int]
    assigned: list[str | None]
    before: list[str]
    yours: list[str] | None
    legal: list[str] | None
    solution: list[str | None] | None
    constraints: list[Edge]
    returned: str
    expected: str
    code: str


class Example(_Example, total=False):
    replay: list[Scene]
    playback: str  # a Playback, packed
    figures: list[Figure]  # the example in the course's own terms
    assigned_after: list[str | None]  # if the call changed the assignment, and must not
    part: str  # the class of problems that it is in
    caveat: str  # why running it may not show the fault
    arguments: list[tuple[str, str]]  # the name and value of each that is not the problem


class _CheckResult(TypedDict):
    id: str
    title: str
    status: Status
    message: str
    mistake: str | None
    score: float | None
    max_score: float


class CheckResult(_CheckResult, Place, total=False):
    headline: str
    hint: str
    mistake_title: str
    remedy: str  # what the instructor can do about a zero
    blocked: bool
    in_notice: bool  # a notice tells its cause
    pending: bool  # its grader_error is no fault of the grader: a person must settle it
    cases: int
    example: Example | None
    seconds: float
    budget: float
    near_budget: bool
    variables: int
    solvable: bool


class Slip(Place, total=False):
    edit: str  # a unified diff; the kit and Gradescope leave it out
    fault: str  # in words, for a whole program's repair


class Code(Place, total=False):
    """The function at fault. `line` is its first."""

    text: str
    marked: int  # from 1, within the text
    also_marked: list[int]


class Playback(TypedDict):
    """One call, step by step."""

    task: str
    files: list[str]  # a step names its file by its place here
    code: list[Code]  # the functions that ran
    counts: list[tuple[str, str]]
    note: str
    rules: list[str]  # the constraints in words, if they are few
    data: dict[str, Any]  # for player.js


class _TaskResult(TypedDict):
    id: str
    score: float | None
    max_score: float
    checks: list[CheckResult]


class TaskResult(_TaskResult, Place, total=False):
    stand_ins: list[str]
    fix_first: list[str]
    output: str
    unwritten: bool  # its function is as the student was given it
    manual: bool  # a person marks it; it has no checks, and no score until then
    comment: str  # that person's
    slip: Slip  # the first of them
    slips: list[Slip]
    suspect: Place  # a guess at the line, where no edit mends it
    mends: list[str]  # the titles of the checks that they mend, if that is not all
    doubt: str  # why a person should look at which algorithm a whole program runs
    credit: str  # how a partial score came about
    credit_for: str  # the key of [credit] that applied
    hides_method: bool  # it is priced as another algorithm, since its own cannot be seen
    parts: list[str]  # the classes of problems that earned their share
    code: Code
    helpers: list[Code]  # those that it uses, if no line is known
    behavior: str  # a digest of which cases failed, and how


class _Notice(TypedDict):
    text: str


class Notice(_Notice, Place, total=False):
    hint: str
    fatal: bool
    pending: bool  # it says why a person must settle the score
    trouble: bool
    quote: str  # the student's line, and a caret under the spot
    general: bool  # it is said to everyone


class Adjustment(TypedDict):
    kind: str
    points: float
    text: str


class Paper(TypedDict):
    """What a student has handed in for a manual task."""

    task: str
    max_score: float
    files: list[list[str]]  # each one's name, and its name in the student's folder or ""


class Terms(TypedDict, total=False):
    seen: dict[str, str]  # a digest of the code under "", and of each manual task's files
    papers: list[Paper]
    name: str
    overrides: list[dict[str, Any]]
    late: list[Any]  # the percentage and the reason, or nothing
    comments: list[dict[str, Any]]  # on lines
    members: dict[str, Terms]  # by id, what one member of a team has beyond the team's


class _Result(TypedDict):
    format: int
    id: str
    cases: str
    score: float | None
    max_score: float
    title: str
    version: str
    slowness: float
    notices: list[Notice]
    tasks: list[TaskResult]
    protections: list[str]


class Result(_Result, total=False):
    """The optional keys are those of a class run."""

    fingerprint: str
    task_fingerprints: dict[str, str]
    name: str
    terms: Terms
    adjustments: list[Adjustment]
    marked: dict[str, float]  # the final score of each checked task that an override changes
    members: dict[str, float | None]  # the totals of those in `terms`
