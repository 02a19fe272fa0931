"""What code may say once it has met a stand-in."""

import builtins
import re
from dataclasses import replace
from functools import cache

from harness.assignment.solution import StandIns
from harness.checks.case import Case
from harness.checks.data_case import AnyCase
from harness.checks.observation import Observation
from harness.sandbox.replies import Failure, Frame

_PLAIN_RESULTS = ("None", "True", "False", "[]", "{}", "mappingproxy({})")
# What Python 3.10 to 3.14 says of a crash. Each @ is a name, a type, a variable or a value.
_USUAL_MESSAGES = r"""
    @|name @ is not defined|@ object has no attribute @|module @ has no attribute @
    local variable @ referenced before assignment|unhashable type: @
    cannot access local variable @ where it is not associated with a value
    @ object is not (iterable|callable|subscriptable|an iterator|reversible)
    @ object does(n't| not) support item (assignment|deletion)|object of type @ has no len\(\)
    @ object cannot be interpreted as an integer
    argument of type @ is not (a container or )?iterable
    cannot use @ as a (dict key|set element) \(unhashable type: @\)
    cannot unpack non-iterable @ object|too many values to unpack \(expected \d(, got \d)?\)
    not enough values to unpack \(expected \d, got \d\)|@ (assignment )?index out of range
    pop from (an )?empty @|pop index out of range|@ indices must be integers( or slices)?, not @
    (dictionary|[sS]et) changed size during iteration|deque mutated during iteration
    dictionary keys changed during iteration|list\.(remove|index)\(x\): x not in list
    m(in|ax)\(\) (arg is an empty sequence|iterable argument is empty)
    Cannot choose from an empty sequence|@ is not in list
    (float |integer )?(division|modulo|division or modulo) by zero
    '[<>]=?' not supported between instances of @ and @|can only concatenate @ \(not @\) to @
    unsupported operand type\(s\) for [-+*/|&]=?: @ and @
    @\(\) missing \d required positional arguments?: @( and @)?
    (@\.)?@\(\) takes \d positional arguments? but \d (was|were) given
    (@\.)?@\(\) takes exactly one argument \(\d given\)
    @ is not a (variable here|value of @)
"""
_TYPES = ("NoneType", "CSP", "mappingproxy", "collections.deque", "generator", "method", "function")


def without_text(
    seen: Observation, case: AnyCase, lent: StandIns, files: dict[str, str]
) -> Observation:
    """Code that has met a stand-in may say nothing in words of its own, or it could quote it."""
    seen.shown = seen.shown if seen.shown in _PLAIN_RESULTS else ""
    seen.stand_ins = [name for name in lent.names if name in seen.stand_ins]
    if (failure := seen.failure) is not None:
        # The run on the student's own code has shown any fault of the course's.
        failure = replace(failure, kind="unusable") if failure.kind == "course" else failure
        frames = [
            Frame(file, line, function if f"def {function}(" in files[file] else "")
            for file, line, function in failure.frames[-1:]
            if file in files and line <= files[file].count("\n") + 1
        ]
        known = failure.error == "CSPError" or hasattr(builtins, failure.error)
        seen.failure = replace(
            failure,
            error=failure.error if known else "an exception",
            message=_harmless_message(failure, case, lent, "\n".join(files.values())),
            frames=tuple(frames),
        )
    return seen


def _harmless_message(failure: Failure, case: AnyCase, lent: StandIns, code: str) -> str:
    """The message, if it was said before or is one of Python's own about things in plain sight."""
    if failure.kind in ("died", "killed") or failure.message in lent.heard:
        return failure.message
    message = failure.message.partition("; ")[0]  # a CSPError goes on to list the choices
    found = _usual_messages().fullmatch(message)
    if found is None or not isinstance(case, Case):
        return ""
    problem = case.problem
    labels = {repr(a) for a in (*problem.variables, *(a for d in problem.domains for a in d))}
    slots = [text for name, text in found.groupdict().items() if text]

    def is_plain(slot: str) -> bool:
        word = slot.strip("'\"")
        in_code = slot != message and re.search(rf"\b{re.escape(word)}\b", code) is not None
        return slot in labels or word in _TYPES or hasattr(builtins, word) or in_code

    return message if all(map(is_plain, slots)) else ""


@cache
def _usual_messages() -> re.Pattern[str]:
    pattern = "|".join(line.strip() for line in _USUAL_MESSAGES.strip().split("\n"))
    slot = r"""['"]?[-\w.]{1,40}['"]?|\(\d+, \d+\)"""
    return re.compile(re.sub("@", lambda at: f"(?P<slot{at.start()}>{slot})", pattern))
