"""What a course writes its own tasks with. See docs/api.md."""

from harness import __version__
from harness.checks.adapting.adapter import Adapter
from harness.checks.board import Board
from harness.checks.call import Call, Wrong
from harness.checks.case import Case
from harness.checks.model import Mistake, OnTimeout, Part, Trial, fails_only_by
from harness.checks.state import State
from harness.checks.student_csp import CSP
from harness.checks.task import Draw, Groups, Kind, Task
from harness.checks.values import Values
from harness.problems.rules import Label
from harness.sandbox.inside.calls_format import Returns, Watch

__all__ = [
    "CSP",
    "Adapter",
    "Board",
    "Call",
    "Case",
    "Draw",
    "Groups",
    "Kind",
    "Label",
    "Mistake",
    "OnTimeout",
    "Part",
    "Returns",
    "State",
    "Task",
    "Trial",
    "Values",
    "Watch",
    "Wrong",
    "__version__",
    "fails_only_by",
]
