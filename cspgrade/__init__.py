"""What a course writes its own tasks with. See docs/own-tasks.md."""

from harness import __version__
from harness.checks.call import Call, Wrong
from harness.checks.student_csp import CSP
from harness.checks.task import Draw, Task

__all__ = ["CSP", "Call", "Draw", "Task", "Wrong", "__version__"]
