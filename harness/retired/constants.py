"""Constants that nothing reads any more, with their last released values."""

import re

AFTER_LAST_FUNCTION = 0
Arc = tuple[int, int]
GIVING_UP, NOT_WAITING = "time-out is giving up", "do not wait"
LOCAL_SEARCHES = ("min_conflicts", "minconflicts")
NOT_WAITING_FRACTION = 1 / 4
PYTHON_2 = re.compile(r"Missing parentheses in call to '(print|exec)'|must be parenthesized")
