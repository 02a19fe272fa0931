"""What a course writes its own tasks with. See docs/own-tasks.md."""

from harness import __version__
from harness.checks.call import Call, Wrong
from harness.checks.model import Mistake, Trial, fails_only_by
from harness.checks.student_csp import CSP
from harness.checks.task import Draw, Task

__all__ = [
    "CSP",
    "Call",
    "Draw",
    "Mistake",
    "Task",
    "Trial",
    "Wrong",
    "__version__",
    "fails_only_by",
]
