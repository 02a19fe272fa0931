"""Saying in plain words why a call gave no answer."""

import re

from harness.checks.model import Finding
from harness.checks.python_2 import python_2_hint
from harness.common.text import ended, line_of
from harness.sandbox.replies import Failure

_ERROR_HINTS = {
    "KeyError": "A key is missing from a dict. Print the key and the dict just before.",
    "IndexError": "A position does not exist. Can the domain or list be empty at that point?",
    "TypeError": "A value on that line has the wrong type. Print each one to see which.",
    "AttributeError": "That object has nothing of that name. Check the spelling, and its type.",
    "NameError": "That name is not defined there. Check its spelling, and your imports.",
    "UnboundLocalError": "The line uses a variable before it has been given a value.",
    "CSPError": "The error message says what was wrong with that call.",
    "PermissionError": "Graded code cannot use other files, the network or other programs.",
    "ModuleNotFoundError": "Import only the standard library, your files, and allowed packages.",
}
_KEEP_PARAMETERS = "Keep the parameters of the `def` line as the handout gives them."
# The error and its message, the line that raised it, and the hint.
_COMMON_CRASHES = (
    (
        r"(Value|Type)Error.*unpack",
        r"\bfor \(?\w+, *\w+\)? in [\w.]*assignment *:",
        "A loop over a dict gives only its keys. For keys and values, loop over its .items().",
    ),
    (
        r"(Type|Attribute)Error: 'Random' object",
        r"",
        "That is a random generator. Use its methods, such as .choice(values) and .random().",
    ),
    (
        r"TypeError.*NoneType.*(iterable|len)",
        r"(\(| in )arcs *[):]",
        "When `arcs` is None, start from all arcs. Test for that first, with `arcs is None`.",
    ),
    (
        r"AttributeError: 'list' object has no attribute '(popleft|appendleft)'",
        r"",
        "Only a deque has that method. Write `from collections import deque`, and use deque(...).",
    ),
    (
        r"TypeError: (deque\.)?pop\(\) takes no arguments",
        r"pop\(0\)",
        "To take the first item of a deque, call popleft().",
    ),
    (
        r"AttributeError: '(list|\S*deque|set)' object has no attribute '(push|add|append)'",
        r"",
        "To add an item, a list or a deque has append(), and a set has add().",
    ),
    (
        r"TypeError: .*(append|add)\(\) takes exactly one argument \(2 given",
        r"",
        "A pair needs brackets of its own, as in append((x, y)).",
    ),
    (
        r"TypeError: unsupported operand type\(s\) for -=?: '(tuple|list)' and '(set|list|tuple)'",
        r"",
        "Only sets can be subtracted. To leave out x, write [v for v in ... if v != x].",
    ),
    (
        r"AttributeError: 'tuple' object has no attribute '(sort|reverse|copy|remove|pop|append)'"
        r"|TypeError: 'tuple' object does.* support item",
        r"",
        "A tuple cannot be changed. Make a list from it with list(...) or sorted(...).",
    ),
    (
        r"TypeError: '(dict_keys|set|generator)' object is not subscriptable",
        r"",
        "That collection has no positions. Make a list from it first, with list(...).",
    ),
    (
        r"(Type|Attribute)Error.*NoneType",
        r"",
        "Something here is None. A function gives None when it ends without a return, and so do "
        "sort(), append() and remove(). Where does the value come from?",
    ),
    (
        r"RuntimeError.*during iteration",
        r"",
        "The loop changes the collection that it runs over. Loop over a copy, such as list(...).",
    ),
    (
        r"KeyError",
        r"assignment\w*\s*\[",
        "That variable is not assigned, so it has no entry. Test that first.",
    ),
    (
        r"IndexError: string index",
        r"",
        "The word is too short to have that position. Is it the right word for this index, and "
        "was its length checked before?",
    ),
    (
        r"ValueError.*empty",
        r"",
        "Can the list be empty here, as for a variable without neighbors?",
    ),
    (
        r"RecursionError",
        r"",
        "The function calls itself without end. Is there a base case, is it tested before the "
        "call, and does each call have less left to do?",
    ),
)


def crash_hint(failure: Failure | None, files: dict[str, str]) -> str:
    """A hint of its own for one of the commonest crashes, or nothing."""
    if failure is None:
        return ""
    if not failure.frames:  # the call itself failed
        is_misfit = failure.error == "TypeError" and "positional argument" in failure.message
        return _KEEP_PARAMETERS if is_misfit else ""
    file, number, _ = failure.frames[-1]
    line = line_of(files.get(file, ""), number)
    said = f"{failure.error}: {failure.message}"
    fitting = (
        h for error, code, h in _COMMON_CRASHES if re.match(error, said) and re.search(code, line)
    )
    return python_2_hint(failure, files.get(file, ""), line) or next(fitting, "")


def where(failure: Failure) -> str:
    """The place in the student's code, ready to follow a verb, or nothing if it is unknown."""
    if not failure.frames:
        return ""
    file, line, function = failure.frames[-1]
    return f" at {file} line {line}" + (f", in {function}" if function.isidentifier() else "")


def explain(failure: Failure, task_id: str = "TASK") -> Finding:
    """The failure as a finding. Its code tells failures of different kinds apart."""
    at, limit = where(failure), f"{failure.limit:.3g}"
    said = f"{failure.error}: {failure.message}" if failure.message else failure.error
    loop_hint = "Look for a loop that never ends, or for work that is done again and again."
    exit_hint = "Return your result. Never end the program from inside a function."
    headline, detail, hint = {
        "timeout": (
            "ran out of time.",
            f"It was still running{at} after {limit} s of CPU time, the limit on this computer.",
            loop_hint,
        ),
        "waiting": (
            "ran out of time.",
            f"It was still sleeping or waiting{at} after {limit} s.",
            "Remove any sleep, and anything that waits for something to happen.",
        ),
        "too_slow": (
            "ran out of time.",
            f"Its calls on small problems took more than {limit} s together.",
            "Each should take milliseconds. Look for a sleep, or for work that is repeated.",
        ),
        "memory": (
            "ran out of memory.",
            f"It tried to use more than the limit of {limit} MB{at}.",
            "Look for a list or a queue that grows without end.",
        ),
        "recursion": (
            "called itself without end.",
            f"The recursion went thousands of calls deep{at}.",
            "Does every recursive call get closer to the base case?",
        ),
        "disk": (
            "wrote too much to disk.",
            f"Its files passed the limit of {limit} MB or 1,000 files{at}.",
            "Remove the code that writes them.",
        ),
        "exit": ("tried to exit the program.", f"It called exit{at}.", exit_hint),
        "died": (
            "made the program exit.",
            f"The process ended{at}, with exit status {failure.message}.",
            exit_hint,
        ),
        "killed": (
            "crashed Python itself.",
            f"The process was ended by {failure.message}{at}.",
            "Plain Python cannot do this. Remove code that uses ctypes, signals or similar "
            "modules.",
        ),
        "input": (
            "asked for keyboard input.",
            f"It called input(){at}, but the tests have no keyboard.",
            "Everything that you need is in the arguments.",
        ),
        "debugger": (
            "started a debugger.",
            f"It stopped for the debugger{at}, but a debugger cannot run during the tests.",
            f"To go through your code step by step, run `cspgrade debug {task_id}`. Remove the "
            "breakpoint() or set_trace() before you check again or hand in.",
        ),
        "junk": (
            "broke its connection to the grader.",
            "The grader got data that it did not ask for.",
            "Do not write to file descriptors that you did not open, and do not change the "
            "grader's code.",
        ),
        "syntax": (
            "has a syntax error.",
            f"Python stopped{at}: {ended(failure.message)}",
            "Run the file with Python 3 to see the place. It is often just before that line.",
        ),
        "unusable": (
            "does not fit the course's code.",
            ended(failure.message or "What it returned or changed cannot be used"),
            "Compare its parameters and its result with the handout, on every path through it.",
        ),
        "blank": (
            "needs a function that is not written yet.",
            f"It reached a `raise NotImplementedError`{at}.",
            "Write that function first.",
        ),
    }.get(failure.kind) or (
        "crashed.",
        f"It raised {said}{at and ' (' + at.strip() + ')'}.",
        _ERROR_HINTS.get(failure.error, "Run the example, and read the traceback from the bottom."),
    )
    return Finding(f"{failure.kind}:{failure.error}", headline, detail, hint)
