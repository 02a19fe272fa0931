"""Naming the cause when code that was written for Python 2 fails."""

from __future__ import annotations

import re

from harness.sandbox.replies import Failure

_GONE = {
    "clock": ("time.clock()", "time.perf_counter()"),
    "xrange": ("xrange()", "range()"),
    "raw_input": ("raw_input()", "sys.argv"),
    "unicode": ("unicode", "str"),
    "long": ("long", "int"),
    "maxint": ("sys.maxint", "sys.maxsize"),
    "iteritems": ("iteritems()", "items()"),
    "iterkeys": ("iterkeys()", "keys()"),
    "itervalues": ("itervalues()", "values()"),
    "has_key": ("has_key()", "`in`"),
    "reduce": ("The built-in reduce()", "functools.reduce()"),
    "cmp": ("cmp()", "a comparison"),
    "Queue": ("The module Queue", "queue"),
    "sets": ("The module sets", "the built-in set"),
}
_LAZY = r"'(filter|map|zip|range|dict_keys|dict_values|dict_items)'"
_LOOKS_OLD = "This looks like Python 2. The grader runs Python 3, where {}."
_OLD_EXCEPT = re.compile(r"\s*except (?:[\w.]+|\([\w., ]+\)), *[a-z]\w* *:")
_EXCEPT_AS = "it is `except Error as name`"
# Python's message, and how Python 3 differs.
_SYNTAX = {
    r"Missing parentheses in call to '(print|exec)'": "print needs ( )",
    r"must be parenthesized": _EXCEPT_AS,
    r"parameters cannot be parenthesized": "a parameter cannot be a tuple. Take one, and index it",
    r"inconsistent use of tabs": "tabs and spaces cannot be mixed. Indent with spaces alone",
}
_AT_RUN_TIME = {
    rf"{_LAZY} (object (is not subscriptable|has no attr|does not support item)|has no len)": (
        "this is no list. Put list(...) around it"
    ),
    r"'[<>]' not supported between instances of '((?!NoneType|dict)\w+)' and '\1'": (
        "such objects have no order, so a tuple that holds one cannot settle a tie. Use key="
    ),
    r"'cmp' is an invalid keyword|unexpected keyword argument 'cmp'": "sorting takes key= alone",
}


def gone(failure: Failure) -> tuple[str, str] | None:
    """The name that today's Python lacks, and what takes its place."""
    if failure.error not in ("AttributeError", "NameError", "ImportError", "ModuleNotFoundError"):
        return None
    name = re.search(r"(?:attribute|name|named) '(\w+)'", failure.message)
    if name is None or (name[1] == "clock" and "object has no" in failure.message):
        return None
    return _GONE.get(name[1])


def python_2_hint(failure: Failure, code: str = "", line: str = "") -> str:
    """Empty if nothing points to Python 2. `line` is the one that failed, in the file's `code`."""
    if names := gone(failure):
        return f"{names[0]} is from Python 2, and gone from today's Python. Use {names[1]}."
    is_syntax = failure.kind == "syntax"
    for message, change in (_SYNTAX if is_syntax else _AT_RUN_TIME).items():
        if re.search(message, failure.message):
            return _LOOKS_OLD.format(change)
    if failure.error == "NameError" and _OLD_EXCEPT.match(line):  # 3.14 reads it as two classes
        return _LOOKS_OLD.format(_EXCEPT_AS)
    lazy = re.findall(r"(\w+) *= *(?:filter|map|zip)\(", code)
    if "empty" in failure.message and not set(lazy).isdisjoint(re.findall(r"\w+", line)):
        return (
            "Unlike in Python 2, what filter, map and zip give is used up by the first loop over "
            "it. Put list(...) around it."
        )
    return ""
