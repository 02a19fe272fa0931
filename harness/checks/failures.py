"""Saying in plain words why a call gave no answer."""

from harness.checks.model import Finding
from harness.sandbox.replies import Failure

_ERROR_HINTS = {
    "KeyError": "A key is missing from a dict. Is that variable really assigned, or in your table?",
    "IndexError": "A position does not exist. Can the domain or list be empty at that point?",
    "TypeError": "Something has another type than the line expects. Print its parts to see which.",
    "AttributeError": "Check the name. Can the object be None here? A tuple cannot be changed.",
    "NameError": "That name is not defined there. Check its spelling, and your imports.",
    "UnboundLocalError": "The line uses a variable that this path has not set yet.",
    "ValueError": "Can the list be empty here, as for a variable without neighbors?",
    "RuntimeError": "Are you changing something while a loop runs over it? Loop over a copy.",
    "CSPError": "The message says how the problem object was misused.",
    "PermissionError": "Graded code cannot use other files, the network or other programs.",
    "ModuleNotFoundError": "Import only the standard library, your files, and allowed packages.",
}


def where(failure: Failure) -> str:
    """The place in the student's code, ready to follow a verb, or nothing if it is unknown."""
    if not failure.frames:
        return ""
    file, line, function = failure.frames[-1]
    return f" at {file} line {line}" + (f", in {function}" if function.isidentifier() else "")


def explain(failure: Failure) -> Finding:
    """The failure as a finding. Its code tells failures of different kinds apart."""
    at, limit = where(failure), f"{failure.limit:.3g}"
    said = f"{failure.error}: {failure.message}" if failure.message else failure.error
    loop_hint = "Look for a loop that never ends, or for work that is done again and again."
    exit_hint = "Return your result. Never end the program from inside a function."
    headline, detail, hint = {
        "timeout": (
            "ran out of time.",
            f"It was still running{at} after {limit} s of CPU time.",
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
            f"It was heading past the limit of {limit} MB{at}.",
            "Look for a list or a queue that grows without end.",
        ),
        "recursion": (
            "recursed without end.",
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
            "Plain Python cannot do this. Remove ctypes, signals and the like.",
        ),
        "input": (
            "asked for keyboard input.",
            f"It called input(){at}, but nobody is there to type.",
            "All that you need comes in the arguments.",
        ),
        "junk": (
            "disturbed the grader's connection to it.",
            "The grader got data that is no answer to its question.",
            "Do not write to file descriptors that you did not open, or patch the checker.",
        ),
        "syntax": (
            "has a syntax error.",
            f"Python stopped{at}: {failure.message}.",
            "Run the file with Python 3 to see the spot. It is often just before that line.",
        ),
        "blank": (
            "needs a function that is not written yet.",
            f"It met NotImplementedError{at}.",
            "Write that function first.",
        ),
    }.get(failure.kind) or (
        "crashed.",
        f"It raised {said}{at and ' (' + at.strip() + ')'}.",
        _ERROR_HINTS.get(failure.error, "Run the example, and read the traceback from the bottom."),
    )
    return Finding(f"{failure.kind}:{failure.error}", headline, detail, hint)
