"""Mending a syntax error that one token mends, such as a missing colon. No code is run."""

from __future__ import annotations

import re
from collections.abc import Iterator

from harness.sandbox.inside.top_level import compiled

MOST = 6  # in one file
_RESPELLED = (
    *((r"(?<![=!<>])=(?!=)", "=="), (r"\belse +if\b|\belseif\b|\belsif\b", "elif")),
    *((r"&&", " and "), (r"\|\|", " or "), (r"!(?!=)", "not "), (r"=>", ">="), (r"=<", "<=")),
    *((r"===", "=="), (r"<>|=!|!==", "!="), (r"\+\+$", " += 1"), (r";$", ":"), (r"::$", ":")),
    *((r"^\s*(Def|Return|If|Else|Elif|For|While)\b", ""), (r"[\u201c\u201d]", '"')),
)


def mended(source: str, file: str) -> tuple[str, list[int]]:
    """The source, and the lines that were changed. Errors that need more stay as they are."""
    lines, changed, start = source.expandtabs(4).split("\n"), list[int](), 0
    while len(changed) < MOST and start < len(lines):
        if (error := _error(lines, start, file)) is None:
            break
        at = min(error.lineno or 1, len(lines)) - 1
        end = next(
            (n for n in range(at + 1, len(lines)) if _starts_definition(lines[n])), len(lines)
        )
        for number, new in _candidates(lines, at, error):
            tried = [*lines[:number], new, *lines[number + 1 :]]
            if _error(tried[:end], start, file) is None:
                lines, changed = tried, [*changed, number + 1]
                break
        else:  # on to the next statement at the margin
            start = next((n for n in range(at + 1, len(lines)) if _at_margin(lines[n])), len(lines))
    return "\n".join(lines), changed


def _starts_definition(line: str) -> bool:
    return bool(re.match(r"\s{0,4}(def|class) |@", line))


def _at_margin(line: str) -> bool:
    return line.startswith(("def ", "class "))


def _error(lines: list[str], start: int, file: str) -> SyntaxError | None:
    text = "\n" * start + "\n".join(lines[start:])
    if re.search(r"(?m)^class .*:\s*(#.*)?\Z", text.rstrip()):  # cut off before its first method
        text += "\n pass"
    try:
        compiled(text, file)
    except SyntaxError as error:
        return error
    return None


def _candidates(lines: list[str], at: int, error: SyntaxError) -> Iterator[tuple[int, str]]:
    """Python often notices a slip on the line after it."""
    before = next((n for n in range(at - 1, -1, -1) if lines[n].partition("#")[0].strip()), at)
    if isinstance(error, IndentationError):
        margins = dict.fromkeys(
            len(one) - len(one.lstrip()) for one in lines[before::-1] if one.strip()
        )
        own = len(lines[at]) - len(lines[at].lstrip())
        near = sorted((*margins, next(iter(margins), 0) + 4), key=lambda width: abs(width - own))
        yield from ((at, " " * width + lines[at].lstrip()) for width in near if width != own)
    for number in dict.fromkeys((at, before)):
        found = re.fullmatch(r"(.*?)(\s+#.*|\s*)", lines[number])
        code, rest = found.groups() if found else (lines[number], "")
        column = (error.offset or 1) - 1 if number == at else 0
        yield from ((number, new + rest) for new in _variants(code, column) if new != code)


def _variants(code: str, column: int) -> Iterator[str]:
    yield code + ":"
    for old, new in _RESPELLED:
        for found in re.finditer(old, code):
            yield code[: found.start()] + (new or found[0].lower()) + code[found.end() :]
    stem, colon = (code[:-1], ":") if code.endswith(":") else (code, "")
    for mark in ")]}\"'":
        yield stem + mark + colon
        yield stem[:-1] + mark + stem[-1:] + colon
    for found in reversed(list(re.finditer(r"[)\]}]", code))):
        yield code[: found.start()] + code[found.end() :]
    for gap in re.finditer(r"(?<=[\w)\]]) (?=[\w(\[])", code):
        if gap.start() >= column - 1:
            yield code[: gap.start()] + "," + code[gap.start() :]
