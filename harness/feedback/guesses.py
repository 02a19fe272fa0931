"""A bug that comes from guessing at a name or a call: the hint gives the right one."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from difflib import get_close_matches

from harness.common.files import read_text
from harness.common.paths import TEMPLATE
from harness.common.text import line_of, printable
from harness.feedback.members import Members, members_in
from harness.intake.stubs import functions_in
from harness.sandbox.replies import Failure

MAX_LINE = 500  # characters that are searched, and that a hint may have
_DOMAIN = "csp.domain(v) gives the values that v has left."
_PRUNE = "To remove the value a from the domain of v, call csp.prune(v, a)."
_ASSIGN = "To give v the value a, call csp.assign(v, a). To undo that, call csp.unassign(v)."
_ALLOWS = "To test a constraint, call csp.allows(x, a, y, b): it says whether x=a and y=b fit."
_UNDO = "Call csp.begin_transaction() before a change, and csp.rollback() to undo it."
_NEIGHBORS = "csp.neighbors(v) gives the neighbors of v."
_READ_ONLY = f"You can read csp.assignment, but not change it. {_ASSIGN}"
# What textbooks and other courses call the parts of our csp.py. The first that fits counts.
_OTHER_NAMES = (
    (r"restore|undo|unprune|roll|commit|transaction|save|snapshot|suppose|checkpoint", _UNDO),
    (r"copy|clone", "To copy the problem, import copy and call copy.deepcopy(csp)."),
    (r"unassigned", "Loop over csp.variables, and keep each v for which not csp.is_assigned(v)."),
    (r"assigned", "csp.is_assigned(v) says whether v has a value, and csp.assignment[v] gives it."),
    (r"(set|add|remove|del\w*|clear)_?(assign|value$)(?<!remove_value)", _ASSIGN),
    (r"prune|remove|discard|delete", _PRUNE),
    (r"(set|update)_?dom", "csp.set_domain(v, values) replaces the values that v has left."),
    (r"(init|orig)\w*dom", "csp.initial_domain(v) gives the values that v had at the start."),
    (r"dom|choices|values|^D$", _DOMAIN),
    (r"assignment|value|solution", "csp.assignment[v] gives the value of an assigned variable v."),
    (r"neigh|adjacent|peers|degree", _NEIGHBORS),
    (r"arc|edges", "csp.arcs() gives a list of all arcs (x, y)."),
    (r"constr|satisf|consistent|conflict|allow|check|valid|compatible|^C$", _ALLOWS),
    (r"var|nodes|^X$", "csp.variables is a tuple of all variables."),
)
# The error and its message, the line that raised it, and the hint. These are for our csp.py.
_MISUSES = (
    (r".*'mappingproxy' object does.* support item", r"", _READ_ONLY),
    (r".*'mappingproxy' .* '(pop|update|clear|setdefault|add|append|remove)", r"", _READ_ONLY),
    (r"AttributeError.*(no setter|can't set attribute)", r"\.assignment\b", _READ_ONLY),
    (
        r".*'tuple' object has no attribute '(remove|discard|pop|clear)'|.*'tuple'.*item deletion",
        r"^(?!.*(neighbors|variables))",
        f"A tuple cannot be changed, and csp.domain(v) is a tuple. {_PRUNE}",
    ),
    (
        r".*'tuple' object has no attribute '(append|add|insert|extend)'",
        r"domain",
        f"A domain is a tuple, so you cannot add to it. {_UNDO}",
    ),
    (
        r".*'method' object does.* support item",
        r"\.domain *\[",
        f"To replace a domain, call csp.set_domain(v, values). {_PRUNE}",
    ),
    (
        r".*('CSP' object is not (iterable|subscriptable)|type 'CSP' (has no len|is not))",
        r"",
        f"csp is not a list or a dict. csp.variables is a tuple of all variables. {_DOMAIN}",
    ),
    (
        r".*'(str|int|tuple)' object has no attribute '\w*(dom|neigh|assign|value)",
        r"",
        "A variable is only a name, such as 'A' or 3. Ask the problem about it: csp.domain(v), "
        "csp.neighbors(v), csp.is_assigned(v) or csp.assignment[v].",
    ),
    (
        r"CSPError.*is not a variable",
        r"\.allows\(",
        "The order is csp.allows(x, a, y, b): each variable is followed by its value.",
    ),
    (
        r"CSPError.*is not a variable",
        r"\.(assign|prune)\(",
        "The variable comes first, and then the value: csp.assign(v, a) and csp.prune(v, a).",
    ),
    (
        r"TypeError: (CSP\.)?\w+\(\) missing",
        r"\bCSP\.",
        "CSP is the class. Your problem is the argument `csp`, in small letters.",
    ),
    (
        r"TypeError.*'tuple'",
        r"\.allows\(.*\.domain\(",
        "csp.allows takes single values, and csp.domain(v) is a tuple of values. Loop over it, "
        "or use csp.assignment[v] if v is assigned.",
    ),
    (
        r"KeyError",
        r"assignment\w*\s*\[",
        "That variable is not assigned, so it has no entry. Ask csp.is_assigned(...) first.",
    ),
)
# Lines that do not crash, and never do what they seem to. These too are for our csp.py.
_SILENT = (
    (
        r"^ *(csp\.(?:rollback|begin_transaction)) *$",
        "`{0}` does nothing without brackets. Write `{0}()`.",
    ),
    (
        r"\b(?:if|not|and|or) +(csp\.is_assigned) *(?::|and\b|or\b)",
        "`{0}` without brackets is always true. Write `{0}(v)`.",
    ),
    (
        r"(csp\.domain\(\w+\)) *[=!]= *(?:\[\]|\{\}|0\b|None\b)",
        "`{0}` is a tuple. To test whether it is empty, write `not {0}`.",
    ),
    (r"^ *(csp\.domains?) *=[^=]", "Setting `{0}` changes no domain. " + _PRUNE),
    (r"\breturn +[\"'](True|False)[\"']", 'In quotes, "{0}" is a string. Return {0} without them.'),
)
_IMPORTS = {
    **dict.fromkeys(("deque", "defaultdict", "Counter"), "from collections import {}"),
    **dict.fromkeys(("copy", "random", "math", "collections", "itertools", "heapq"), "import {}"),
    "deepcopy": "from copy import {}",
    "Queue": "from queue import {}",
    "inf": "from math import {}",
}
_OTHER_LANGUAGES = {"true": "True", "false": "False", "null": "None", "none": "None"}


def guess_hint(
    failure: Failure | None, files: Mapping[str, str], given: Iterable[str], *, uses_our_csp: bool
) -> str:
    """Or nothing. `files` are the student's, and `given` is the text of each of the course's."""
    if failure is None or failure.kind != "exception" or not failure.frames:
        return ""
    file, number, _ = failure.frames[-1]
    line = line_of(files.get(file, ""), number)[:MAX_LINE]
    said = f"{failure.error}: {failure.message}"
    ours = [read_text(TEMPLATE / "csp.py")] if uses_our_csp else []
    members = members_in([*ours, *given, *files.values()])
    functions = {one.name for text in files.values() for one in functions_in(text)}
    fitting = (h for error, code, h in _MISUSES if re.match(error, said) and re.search(code, line))
    hint = (
        (next(fitting, "") if uses_our_csp else "")
        or _for_attribute(said, members, functions, uses_our_csp)
        or _for_call(said, line, members)
        or _for_name(said, members, functions, uses_our_csp)
    )
    return printable(hint, MAX_LINE)


def silent_hint(code: Iterable[str]) -> str:
    """For a wrong answer: a guess in these functions that raised no error, or nothing."""
    lines = [line[:MAX_LINE].partition("#")[0] for text in code for line in text.split("\n")]
    found = ((re.search(pattern, line), hint) for pattern, hint in _SILENT for line in lines)
    return next((printable(hint.format(one[1]), MAX_LINE) for one, hint in found if one), "")


def _for_attribute(said: str, members: Members, functions: set[str], uses_our_csp: bool) -> str:
    found = re.match(r"AttributeError: '(\w+)' object has no attribute '(\w+)'", said)
    if not found or found[1] not in members:
        return ""
    owner, name = found.groups()
    if name in functions:
        return f"{name} is a function in your file, not a method. Call it as {name}(...), no dot."
    lacks = f"{owner} has no `{name}`."
    if uses_our_csp and owner == "CSP":
        fitting = (hint for names, hint in _OTHER_NAMES if re.search(names, name, re.IGNORECASE))
        if hint := next(fitting, ""):
            return f"{lacks} {hint}"
    if nearest := _nearest(name, members[owner]):
        return f"{lacks} Did you mean `{members[owner][nearest]}`?"
    return f"{lacks} It has: {', '.join(members[owner])}."


def _for_call(said: str, line: str, members: Members) -> str:
    """The name is right, but not the way in which it is used."""
    if found := re.match(r"TypeError: (\w+)\.(\w+)\(\) (missing|takes|got) ", said):
        usage = members.get(found[1], {}).get(found[2])
        return f"Call it with these arguments: `{usage}`." if usage else ""
    usages = {name: usage for own in members.values() for name, usage in own.items()}
    for name, bracket in re.findall(r"\.(\w+) *(\(?)", line):
        is_method = usages.get(name, name) != name
        if (
            is_method
            and not bracket
            and re.match(r"(Type|Attribute)Error.*'(method|function)'", said)
        ):
            return f"{name} is a method, so call it with round brackets: `{usages[name]}`."
        if bracket and usages.get(name) == name and said.endswith("object is not callable"):
            return f"{name} is not a method. Write it without the round brackets."
    return ""


def _for_name(said: str, members: Members, functions: set[str], uses_our_csp: bool) -> str:
    found = re.match(r"NameError: name '(\w+)' is not defined", said)
    if not found:
        return ""
    name = found[1]
    if name in _IMPORTS:
        return f"Add `{_IMPORTS[name].format(name)}` at the top of your file."
    if name in _OTHER_LANGUAGES:
        return f"Python writes it as {_OTHER_LANGUAGES[name]}."
    if uses_our_csp and name in members["CSP"]:
        return f"It belongs to the problem. Write `csp.{members['CSP'][name]}`."
    for owner, own in members.items():
        if own.get(name, name) != name:
            return f"{name} is a method of {owner}. Put the object and a dot before it."
    close = get_close_matches(name, sorted(functions - {name}), n=1, cutoff=0.85)
    return f"Did you mean your function {close[0]}?" if close else ""


def _nearest(name: str, names: Iterable[str]) -> str:
    """Courses differ in `get_` and in capitals more than in their words."""

    def bare(one: str) -> str:
        return re.sub(r"^get|_", "", one.lower())

    known = {bare(one): one for one in names}
    close = get_close_matches(bare(name), known, n=1, cutoff=0.6)
    return known[close[0]] if close else ""
