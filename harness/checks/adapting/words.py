"""The template's hints and demands, without a word about its csp.py."""

from __future__ import annotations

import re
from collections.abc import Mapping

# What any class can be told. A course's own words come first.
_NEUTRAL = {
    "give the same result and the same domains as `ac1`": (
        "remove each value that has no support in a neighbor, until none is left to remove. "
        "Return false if a domain empties, else true"
    ),
    "Which method of csp knows the real constraint?": "Ask the constraint itself.",
    "Passes the two values to allows in": "Passes the two values to a constraint in",
    "In allows(x, a, y, b), a belongs to x and b to y.": "Each value belongs to one variable.",
    "unassign gives back one variable's domain. What about those": (
        "Undoing a choice must restore more than one variable. What about the domains"
    ),
    "Look at each assign and unassign.": "Look at each line that assigns.",
    "something like dict(csp.assignment)": "a dict from each variable to its value",
    "Start from csp.domain, the values left,": "Start from the values left,",
    "to this value or another": "to this value",
    "csp.variables": "the list of all variables",
    "csp.assignment holds": "The assignment holds",
    "csp.domain": "the domain",
}
_OURS = re.compile(
    r"\bcsp\.[a-z_]+|\b(allows\(|(un)assign\b|is_assigned|set_domain|initial_domain|ac1\b)"
    r"|\b(live view|roll back|rollback|transaction)"
)
_MARK, _END = "\0", "\1"  # around a phrase that is settled, and after one that ends a sentence
_SENTENCE_END = re.compile(f"(?<=[.?!{_END}]) +(?=[A-Za-z`])")


def reworded(text: str, words: Mapping[str, str]) -> str:
    """With these words put in, and without each sentence that still needs one."""
    table = _NEUTRAL | dict(words)
    phrases = sorted(table, key=len, reverse=True)
    known = re.compile("`(?:{0})`|(?:{0})(?!\\w)".format("|".join(map(re.escape, phrases))))
    put_in: list[str] = []

    def marked(found: re.Match[str]) -> str:
        phrase = found[0] if found[0] in table else found[0].strip("`")
        is_code = phrase != found[0] and " " not in table[phrase]
        put_in.append(f"`{table[phrase]}`" if is_code else table[phrase])
        return f"X{_MARK}{len(put_in) - 1}{_MARK}" + _END * phrase.endswith((".", "?"))

    sentences = _SENTENCE_END.split(known.sub(marked, text))
    kept = " ".join(sentence for sentence in sentences if not _OURS.search(sentence))
    return re.sub(f"X{_MARK}(\\d+){_MARK}{_END}?", lambda at: put_in[int(at[1])], kept)
